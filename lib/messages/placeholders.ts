// What the template of an entry can refer to.
import type { DeclaredArguments, EntryDraft } from '../../types/internal'
import { codes, isBuiltInCode } from '../codes'
import type { Values } from '../template'
import { print } from './dictionary'
import { fieldKeyOf } from './keys'
import { phraseIn, type Language } from './languages'

/** The values that are no arguments. */
const derived = new Map<string, (entry: EntryDraft, language: Language) => unknown>([
  ['label', labelOf],
  ['count', ({ violation }) => violation?.count],
  ['alternatives', alternativesOf],
  ['kinds', kindsOf],
  ['misspelt', ({ violation }) => violation?.nearMiss?.misspelt]
])

/**
 * Where `strict`, every value is vital. That always holds for a violation, since one code can stand for rules with
 * different arguments.
 */
export function valuesOf (entry: EntryDraft, language: Language, strict: boolean): Values {
  return {
    isVital: (name) => strict || entry.violation !== undefined || isOptional(name, entry),
    get: (name) => valueOf(name, entry, language),
    names: () => [...Object.keys(entry.args).flatMap((name, position) => [name, String(position)]), ...derived.keys()]
  }
}

/** `name` may be a position. */
function isOptional (name: string, { code, formerCode = code, declared }: EntryDraft): boolean {
  const builtIn: DeclaredArguments | undefined = isBuiltInCode(formerCode) ? codes[formerCode] : undefined
  const { args = [], optional = [] } = declared ?? builtIn ?? {}
  return optional.includes(args[Number(name)] ?? name)
}

/** A built-in text shows some arguments in a form of its own. */
export function builtInValuesOf (entry: EntryDraft, language: Language): Values {
  const shown = entry.violation?.shown
  return valuesOf(shown === undefined ? entry : { ...entry, args: { ...entry.args, ...shown } }, language, true)
}

function valueOf (name: string, entry: EntryDraft, language: Language): unknown {
  const { args } = entry
  if (Object.hasOwn(args, name)) {
    // It only keeps the positions after it.
    if (args[name] === null && isOptional(name, entry)) return undefined
    const namesType = name === 'expected' && (entry.violation !== undefined || entry.code.startsWith('web.'))
    return namesType ? typeNames(args[name], language) : args[name]
  }
  const derive = derived.get(name)
  if (derive !== undefined) return derive(entry, language)
  const atPosition = /^\d+$/.test(name) ? Object.keys(args)[Number(name)] : undefined
  return atPosition === undefined ? undefined : valueOf(atPosition, entry, language)
}

function typeNames (types: unknown, language: Language): unknown {
  const translate = (type: unknown): unknown => phraseIn(language, `types/${String(type)}`)?.text ?? type
  return Array.isArray(types) ? types.map(translate) : translate(types)
}

function labelOf (entry: EntryDraft, language: Language): string | undefined {
  const name = typeof entry.args.name === 'string' ? entry.args.name : undefined
  const key = fieldKeyOf(entry) ?? name
  if (key !== undefined) return language.labels.get(key) ?? entry.field ?? name
  if (entry.violation === undefined) return undefined
  return phraseIn(language, entry.in === 'body' ? 'subject/body' : 'subject/value')?.text
}

function alternativesOf (entry: EntryDraft, { own, labels }: Language): string[] | undefined {
  const prefix = entry.field === undefined ? '' : `${fieldKeyOf(entry)}.`
  const labelFor = (name: string): string => labels.get(prefix + name) ?? name
  return entry.violation?.alternatives?.map((names, _index, groups) => {
    const group = print(names.map(labelFor), own)
    // "a or b and c" could be read in two ways.
    return names.length > 1 && groups.length > 1 ? `(${group})` : group
  })
}

/** The types that a union takes, each as it stands after "must be". */
function kindsOf ({ args: { expected } }: EntryDraft, language: Language): string[] | undefined {
  if (!Array.isArray(expected)) return undefined
  const kindOf = (type: string): string => phraseIn(language, `kinds/${type}`)?.text ?? type
  return expected.flatMap((type) => type === 'boolean' ? ['true', 'false'] : kindOf(type))
}
