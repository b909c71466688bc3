// The XML form of Problem Details: RFC 9457, appendix B.
import { escapeMarkup } from './escape'
import type { BuiltInFormat } from './format'
import { toProblem } from './problem'

const PROLOG = '<?xml version="1.0" encoding="UTF-8"?>'

export const xmlFormat: BuiltInFormat = (settings, texts) => ({
  contentType: 'application/problem+xml; charset=utf-8',
  aliases: ['application/xml', 'text/xml'],
  render (httpError) {
    // Through JSON, so that both forms of a problem hold the same values.
    const problem: unknown = JSON.parse(JSON.stringify(toProblem(httpError, settings, texts)))
    return `${PROLOG}\n<problem xmlns="urn:ietf:rfc:7807">${content(problem)}</problem>`
  }
})

function content (value: unknown): string {
  if (value === null) return ''
  if (Array.isArray(value)) return value.map((item) => `<i>${content(item)}</i>`).join('')
  if (typeof value !== 'object') return escapeMarkup(String(value))
  return Object.entries(value).map(([key, member]) => element(key, member)).join('')
}

function element (key: string, value: unknown): string {
  const name = key.replace(/^[^A-Za-z_]|[^\w.-]/g, escapeInName) || '_'
  return `<${name}>${content(value)}</${name}>`
}

/** A character that a name cannot have is written _xHHHH_, as SQL/XML does. */
function escapeInName (character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`
}
