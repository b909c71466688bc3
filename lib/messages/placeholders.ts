// What the template of an entry can refer to.
import type { Choice, EntryDraft, FieldName } from '../../types/internal'
import { codes, isBuiltInCode, type DeclaredArguments } from '../codes'
import type { Values } from '../template'
import { REDACTED } from '../validation/schema/secrets'
import { print } from './dictionary'
import { fieldNameOf, labelOf, labelWithRow, memberName, positionsOf } from './labels'
import { fillPhrase, phraseIn, type Language } from './language'
import { formatNumber, formatSize, formatWait } from './quantities'

type Derive = (entry: EntryDraft, language: Language) => unknown

/** The values that are no arguments. */
const derived = new Map<string, Derive>(Object.entries<Derive>({
  label: (entry, language) => subjectOf(entry, language, (name) => labelOf(name, language) ?? name.field),
  subject: (entry, language) => subjectOf(entry, language, (name) => {
    return fillPhrase(language, 'subject/field', { label: labelOf(name, language) ?? name.field })
  }),
  position: (entry) => entry.field === undefined ? undefined : positionsOf(fieldNameOf(entry)!).at(-1),
  count: ({ violation }) => violation?.count,
  alternatives: alternativesOf,
  kinds: kindsOf,
  misspelt: ({ violation }) => violation?.wording.shown?.misspelt,
  other: ({ violation }, language) => violation?.other && (labelOf(violation.other, language) ?? violation.other.field),
  size: ({ args: { max_size: bytes } }, { own }) =>
    typeof bytes === 'number' ? formatSize(bytes, own.locale) : undefined,
  wait: ({ args: { retry_after: wait } }, { own }) =>
    Number.isFinite(wait) ? formatWait(Number(wait), own.locale) : undefined
}))

/**
 * Where `strict`, every value is vital. That always holds for a violation, since one code can stand for rules with
 * different arguments.
 */
export function valuesOf (entry: EntryDraft, language: Language, strict: boolean): Values {
  return {
    isVital: (name) => strict || entry.violation !== undefined || isOptionalIn(name, entry),
    get: (name) => valueOf(name, entry, language),
    names: () => [...Object.keys(entry.args).flatMap((name, position) => [name, String(position)]), ...derived.keys()]
  }
}

/** `name` may be a position. */
function isOptionalIn (name: string, { code, formerCode = code, declared }: EntryDraft): boolean {
  const builtIn: DeclaredArguments | undefined = isBuiltInCode(formerCode) ? codes[formerCode] : undefined
  const { args = [], optional = [] } = declared ?? builtIn ?? {}
  return optional.includes(args[Number(name)] ?? name)
}

function valueOf (name: string, entry: EntryDraft, language: Language): unknown {
  const { args, violation } = entry
  if (Object.hasOwn(args, name)) {
    const value = args[name]
    // It only keeps the positions after it.
    if (value === null && isOptionalIn(name, entry)) return undefined
    if (name === 'expected' && (violation !== undefined || entry.code.startsWith('web.'))) {
      return mapEach(value, (type) => phraseIn(language, `types/${String(type)}`)?.text ?? type)
    }
    const isMember = violation !== undefined && (name === 'allowed' || name === 'suggestion')
    return isMember ? mapEach(value, (member) => memberName(member, violation.name, language) ?? member) : value
  }
  const derive = derived.get(name)
  if (derive !== undefined) return derive(entry, language)
  const atPosition = /^\d+$/.test(name) ? Object.keys(args)[Number(name)] : undefined
  return atPosition === undefined ? undefined : valueOf(atPosition, entry, language)
}

function mapEach (value: unknown, change: (item: unknown) => unknown): unknown {
  return Array.isArray(value) ? value.map(change) : change(value)
}

/** A built-in text shows its values as a person reads them. An app's own text gets them raw. */
export function builtInValuesOf (entry: EntryDraft, language: Language): Values {
  const raw = valuesOf(entry, language, true)
  const { shown = {}, choices, isAboutName = false } = entry.violation?.wording ?? {}

  function subject (frame: string | undefined): unknown {
    return subjectOf(entry, language, (name) => {
      if (isAboutName) return fillPhrase(language, 'subject/name', { label: name.field })
      const label = labelWithRow(name, language)
      return frame === undefined ? label : fillPhrase(language, frame, { label })
    })
  }

  function get (name: string): unknown {
    // `{subject}` is the label in a frame, such as "Le champ {label}", with which the rest of a sentence can agree.
    if (name === 'label' || name === 'subject') return subject(name === 'subject' ? 'subject/field' : undefined)
    if (name === 'allowed' && choices !== undefined) return kindsOf(entry, language)
    const value = Object.hasOwn(shown, name) ? shown[name] : raw.get(name)
    const text = typeof value === 'number' ? formatNumber(value, language.own.locale) : value
    const other = name === 'value' || name === 'limit' ? raw.get('other') : undefined
    if (other === undefined) return text
    return value === REDACTED || value === null ? other : `${String(other)} (${String(text)})`
  }

  return { ...raw, get }
}

/** What a sentence is about: its field, or else the whole input. */
function subjectOf (entry: EntryDraft, language: Language, say: (name: FieldName) => unknown): unknown {
  const name = fieldNameOf(entry)
  if (name !== undefined) return say(name)
  return entry.violation && phraseIn(language, entry.in === 'body' ? 'subject/body' : 'subject/value')?.text
}

function alternativesOf ({ violation }: EntryDraft, language: Language): string[] | undefined {
  return violation?.alternatives?.map((names, _index, groups) => {
    const group = print(names.map((name) => labelOf(name, language) ?? name.field), language.own)
    // "a or b and c" could be read in two ways.
    return names.length > 1 && groups.length > 1 ? `(${group})` : group
  })
}

/** What the value may be, each as it stands after "must be". */
function kindsOf ({ args: { expected }, violation }: EntryDraft, language: Language): string[] | undefined {
  const ofTypes = Array.isArray(expected) ? expected.map((kind): Choice => ({ kind })) : undefined
  const texts = (violation?.wording.choices ?? ofTypes)?.flatMap((choice) => {
    if ('literal' in choice) return memberName(choice.literal, violation!.name, language) ?? choice.text
    const { kind, value } = choice
    const limit = typeof value === 'number' ? formatNumber(value, language.own.locale) : undefined
    if (kind === 'boolean') return ['true', 'false']
    return fillPhrase(language, `kinds/${kind}`, { value: limit }) ?? phraseIn(language, `types/${kind}`)?.text ?? kind
  })
  return texts && [...new Set(texts)]
}
