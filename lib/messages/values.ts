// What the template of an entry can refer to.
import type { Draft } from '../../types/internal'
import { print } from './catalogue'
import type { Values } from './engine'
import { fieldKeyOf } from './keys'
import type { Language } from './languages'

/** `phrase` gives a built-in phrase in the same language. */
export function valuesOf (draft: Draft, { own, labels }: Language, phrase: (key: string) => string | undefined): Values {
  const { args, violation, field } = draft
  const labelOf = (key: string | undefined): string | undefined => key === undefined ? undefined : labels.get(key)
  const typeName = (type: unknown): unknown => phrase(`types/${String(type)}`) ?? type

  function label (): unknown {
    const name = typeof args.name === 'string' ? args.name : undefined
    return labelOf(fieldKeyOf(draft) ?? name) ?? field ?? name ?? (violation && phrase(draft.in === 'body' ? 'subject/body' : 'subject/value'))
  }

  function alternatives (): string[] | undefined {
    const prefix = field === undefined ? '' : `${fieldKeyOf(draft)}.`
    return violation?.alternatives?.map((names) => print(names.map((name) => labelOf(prefix + name) ?? name), own))
  }

  function get (name: string): unknown {
    if (Object.hasOwn(args, name)) {
      const value = args[name]
      // Only where it is known to name a type
      if (name !== 'expected' || (violation === undefined && !draft.code.startsWith('web.'))) return value
      return Array.isArray(value) ? value.map(typeName) : typeName(value)
    }
    if (name === 'label') return label()
    if (name === 'count') return violation?.count
    if (name === 'alternatives') return alternatives()
    const named = /^\d+$/.test(name) ? Object.keys(args)[Number(name)] : undefined
    return named === undefined ? undefined : get(named)
  }

  const names = (): string[] => [...Object.keys(args).flatMap((name, position) => [name, String(position)]), 'label', 'count', 'alternatives']
  return { get, names, strict: violation !== undefined }
}
