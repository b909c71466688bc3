// The single-brace syntax: {name}, {0}, \{ and \}.

export interface Placeholder {
  name: string
}

export type Template = Array<string | Placeholder>

// i18next's {{…}} is matched only so that its inner braces are not taken for a placeholder.
const token = /\\([{}])|\{\{[^{}]*\}\}|\{([\p{L}\p{N}_$.-]+)\}/gu

export function parseTemplate (source: string): Template {
  if (!source.includes('{') && !source.includes('\\')) return [source]
  const template: Template = []
  let end = 0
  for (const { 0: whole, 1: brace, 2: name, index } of source.matchAll(token)) {
    template.push(source.slice(end, index), name === undefined ? brace ?? whole : { name })
    end = index + whole.length
  }
  template.push(source.slice(end))
  return template
}

/** Where a placeholder has no text, it stays as written; or, if `strict`, the template has no result. */
export function fill (template: Template, textOf: (name: string) => string | undefined, strict: boolean): string | undefined {
  let result = ''
  for (const part of template) {
    const text = typeof part === 'string' ? part : textOf(part.name)
    if (text === undefined && strict) return undefined
    result += text ?? `{${(part as Placeholder).name}}`
  }
  return result
}

/** The names that a template uses, in either syntax. */
export function placeholdersOf (source: string): string[] {
  const single = parseTemplate(source).flatMap((part) => typeof part === 'string' ? [] : part.name)
  const double = Array.from(source.matchAll(/(?<!\\)\{\{-?\s*([^{},.\s]+)[^{}]*\}\}/g), (match) => match[1]!)
  return [...new Set([...single, ...double])]
}
