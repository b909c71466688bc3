// The keys under which the text of an entry is looked for, best first.
import type { Draft } from '../../types/internal'
import { codes, type CodeDeclaration } from '../errors/codes'
import { httpCodes } from '../errors/statuses'

const keysByCode = new Map<string, readonly string[]>([
  ...Object.entries<CodeDeclaration>(codes).map(([code, { optional }]) => [code, optional === undefined ? [code] : [`${code}/known`, code]] as const),
  ...[...httpCodes.keys()].map((code) => [code, [code]] as const)
])

export function fieldKeyOf ({ fieldKey, field }: Draft): string | undefined {
  return fieldKey ?? field?.replace(/\[\d+\]/g, '').replace(/^\./, '')
}

/** Keys of built-in texts. `<code>/<variant>` says the same as `<code>`, with more detail. */
export function builtInKeys ({ code, formerCode, builtIn }: Draft): readonly string[] {
  // A schema may name a built-in code, as that of a matrix variable does.
  if (builtIn !== undefined) return code.startsWith('web.') && !builtIn.includes(code) ? [code, ...builtIn] : builtIn
  return formerCode === undefined || formerCode === code ? keysOfCode(code) : [...keysOfCode(code), ...keysOfCode(formerCode)]
}

function keysOfCode (code: string): readonly string[] {
  return keysByCode.get(code) ?? []
}

export function appKeys (draft: Draft, builtIn: readonly string[]): string[] {
  const { code, constraints } = draft
  const field = fieldKeyOf(draft)
  const keys = field === undefined ? [] : [`${code}.${field}`]
  if (constraints !== undefined) for (const name of constraints) keys.push(`${code}.${name}`)
  if (builtIn[0]?.[code.length] === '/' && builtIn[0].startsWith(code)) keys.push(builtIn[0])
  keys.push(code)
  return keys
}

/** `a.b.c`, `a.b`, `a`: a key may be a code followed by a field, a constraint or a variant. */
export function prefixesOf (key: string): string[] {
  return [key, ...Array.from(key.matchAll(/[./]/g), ({ index }) => key.slice(0, index)).reverse()]
}
