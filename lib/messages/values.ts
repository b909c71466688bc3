// What the template of an entry can refer to.
import type { Draft } from '../../types/internal'
import { print } from './dictionary'
import type { Values } from './engine'
import { fieldKeyOf } from './keys'
import type { Language } from './languages'

/** Gives a built-in phrase in that language. */
type Phrase = (language: Language, key: string) => string | undefined

interface DraftValues extends Values {
  /** Set once a template has asked for the client's value, or for all values. */
  varies: boolean
  draft: Draft
  language: Language
  phrase: Phrase
}

export function valuesOf (draft: Draft, language: Language, phrase: Phrase): DraftValues {
  return { get, names, strict: draft.violation !== undefined, varies: false, draft, language, phrase }
}

function get (this: DraftValues, name: string): unknown {
  const { args, violation, code } = this.draft
  if (name === 'invalid') this.varies = true
  if (Object.hasOwn(args, name)) {
    // Only where it is known to name a type
    return name === 'expected' && (violation !== undefined || code.startsWith('web.')) ? typeNames(args[name], this) : args[name]
  }
  if (name === 'label') return label(this)
  if (name === 'count') return violation?.count
  if (name === 'alternatives') return alternatives(this)
  const named = /^\d+$/.test(name) ? Object.keys(args)[Number(name)] : undefined
  return named === undefined ? undefined : this.get(named)
}

function names (this: DraftValues): string[] {
  this.varies = true
  return [...Object.keys(this.draft.args).flatMap((name, position) => [name, String(position)]), 'label', 'count', 'alternatives']
}

function typeNames (types: unknown, { language, phrase }: DraftValues): unknown {
  const translate = (type: unknown): unknown => phrase(language, `types/${String(type)}`) ?? type
  return Array.isArray(types) ? types.map(translate) : translate(types)
}

function label ({ draft, language, phrase }: DraftValues): string | undefined {
  const name = typeof draft.args.name === 'string' ? draft.args.name : undefined
  const key = fieldKeyOf(draft) ?? name
  return (key === undefined ? undefined : language.labels.get(key)) ?? draft.field ?? name ??
    (draft.violation && phrase(language, draft.in === 'body' ? 'subject/body' : 'subject/value'))
}

function alternatives ({ draft, language: { own, labels } }: DraftValues): string[] | undefined {
  const prefix = draft.field === undefined ? '' : `${fieldKeyOf(draft)}.`
  return draft.violation?.alternatives?.map((names) => print(names.map((name) => labels.get(prefix + name) ?? name), own))
}
