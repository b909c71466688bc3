// The keys under which the text of an entry is looked for, best first.
import type { Args } from '../../types'
import type { EntryDraft, FieldName } from '../../types/internal'
import { codes, httpCodes, isViolationCode, type CodeDeclaration } from '../codes'

const keysByCode = new Map<string, readonly string[]>()
for (const [code, { optional }] of Object.entries<CodeDeclaration>(codes)) {
  const hasDetail = optional !== undefined && !isViolationCode(code)
  keysByCode.set(code, hasDetail ? [`${code}/known`, code] : [code])
}
for (const code of httpCodes.keys()) keysByCode.set(code, [code])

/** Keys of built-in texts. `<code>/<variant>` says the same as `<code>`, with more detail. */
export function builtInKeysOf ({ code, formerCode = code, builtInKeys, args }: EntryDraft): readonly string[] {
  if (builtInKeys === undefined) {
    return formerCode === code ? keysOfCode(code, args) : [...keysOfCode(code, args), ...keysOfCode(formerCode, args)]
  }
  // A schema may name a built-in code, as that of a matrix variable does.
  const namesOtherCode = code.startsWith('web.') && !builtInKeys.includes(code)
  return namesOtherCode ? [code, ...builtInKeys] : builtInKeys
}

function keysOfCode (code: string, { allowed, type }: Args): readonly string[] {
  if (code === 'web.method_not_allowed' && Array.isArray(allowed) && allowed.length > 0) return [`${code}/known`, code]
  if (code === 'web.unsupported_media_type' && type) return [`${code}/instead`, `${code}/known`, `${code}/sent`, code]
  return keysByCode.get(code) ?? []
}

export function keyOfField (field: string): string {
  return field.replace(/\[\d+\]/g, '').replace(/^\./, '')
}

/** How a message file may write a field. A `*` stands for a key that the client chose. */
export function fieldKeysOf ({ key, schemaKey, masked }: FieldName): string[] {
  return [key, schemaKey, masked && keyOfField(masked)].filter((one) => one !== undefined)
}

export function appKeys (entry: EntryDraft, builtInKeys: readonly string[]): string[] {
  const { code, constraints = [], mappingKey, field, violation } = entry
  const ofField = field === undefined ? [] : fieldKeysOf(violation?.name ?? { field, key: keyOfField(field) })
  const keys = [...ofField, ...constraints].map((name) => `${code}.${name}`)
  keys.push(...builtInKeys.filter((variant) => variant.startsWith(`${code}/`)))
  if (mappingKey !== undefined) keys.push(mappingKey)
  keys.push(code)
  return keys
}

/** `a.b.c`, `a.b`, `a`: a key may be a code followed by a field, a constraint or a variant. */
export function prefixesOf (key: string): string[] {
  const shorter = Array.from(key.matchAll(/[./]/g), ({ index }) => key.slice(0, index))
  return [key, ...shorter.reverse()]
}

export function withoutPlural (key: string): string {
  return key.replace(/_(zero|one|two|few|many|other)$/, '')
}
