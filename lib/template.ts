// The single-brace syntax: {name}, { name }, {0}, \{ and \}.
import type { Placeholder, Template } from '../types/internal'

/** What a template can refer to. */
export interface Values {
  get (name: string): unknown
  names (): string[]
  /** Whether a template is to be passed over where it needs this value, which is not here. */
  isVital (name: string): boolean
}

// i18next's {{…}} is matched only so that its inner braces are not taken for a placeholder.
const token = /\\([{}])|\{\{[^{}]*\}\}|\{ *([\p{L}\p{N}_$.-]+) *\}/gu
const doubleBraces = /(?<!\\)\{\{-?\s*([^{},.\s]+)[^{}]*\}\}/g

export function parseTemplate (source: string): Template {
  if (!source.includes('{') && !source.includes('\\')) return { source, parts: [source] }
  const parts: Array<Template['parts'][number]> = []
  let end = 0
  for (const { 0: whole, 1: brace, 2: name, index } of source.matchAll(token)) {
    parts.push(source.slice(end, index), name === undefined ? brace ?? whole : { name, written: whole })
    end = index + whole.length
  }
  parts.push(source.slice(end))
  return { source, parts }
}

/** A text that is shown as it is, whatever braces it has. */
export function verbatim (text: string | undefined): Template | undefined {
  return text === undefined ? undefined : { source: text, parts: [text] }
}

/** A placeholder without a value stays as written; or, if that value is vital, the template has no result. */
export function fill (
  template: Template,
  values: Pick<Values, 'get' | 'isVital'>,
  print: (value: unknown, placeholder: Placeholder) => string
): string | undefined {
  let result = ''
  for (const part of template.parts) {
    if (typeof part === 'string') {
      result += part
      continue
    }
    const value = values.get(part.name)
    if (value === undefined && values.isVital(part.name)) return undefined
    result += value === undefined ? part.written : print(value, part)
  }
  return result
}

/** The names that a template uses, in either syntax. */
export function placeholdersOf (source: string): string[] {
  const single = parseTemplate(source).parts.flatMap((part) => typeof part === 'string' ? [] : part.name)
  const double = Array.from(source.matchAll(doubleBraces), (match) => match[1]!)
  return [...new Set([...single, ...double])]
}
