// i18next's interpolator, set up so that only tokens get into a text.
import type { i18n, InitOptions, Interpolator } from 'i18next'
import type { Values } from '../template'
import { printItem, type Dictionary } from './dictionary'
import type { Tokens } from './tokens'

/** The making of one message. */
export interface Expansion extends Pick<Tokens, 'reveal'> {
  readonly dictionaries: readonly Dictionary[]
  hide (value: unknown): string
}

/** i18next hands the options of a call on to its format. */
interface FormatOptions {
  readonly expansion: Expansion
  /** The value is a nested text, with tokens in it. */
  readonly isNested?: boolean
  readonly interpolationkey?: string
}

/**
 * An interpolator of our own, with the instance's delimiters and formats. With `alwaysFormat`, the one way of a value
 * into a text is through `format`, whatever else the app has set, and that gives only tokens.
 */
export function interpolatorOf (instance: i18n, given: InitOptions['interpolation']): Interpolator {
  const formatter = instance.services.formatter!

  function format (value: unknown, name: string | undefined, lng: string, all: FormatOptions): string | undefined {
    const { expansion, isNested, ...options } = all
    const shown = isNested === true ? expansion.reveal(value as string) : value
    const [raw, zone] = name?.startsWith('datetime') === true ? withDateLimit(shown, options.interpolationkey) : [shown]
    // Intl.ListFormat would spell out a single text letter by letter.
    const isListOfOne = typeof raw === 'string' && name?.startsWith('list') === true
    const isFormatted = name !== undefined || given?.alwaysFormat === true
    const result: unknown = isFormatted
      ? formatter.format(isListOfOne ? [raw] : raw, name, lng, { ...options, ...zone })
      : raw
    if (result === undefined) return undefined
    // A number stays, for $t(key, { "count": {{n}} }).
    return typeof result === 'number' ? String(result) : expansion.hide(result)
  }

  const hiding = { alwaysFormat: true, format, escapeValue: true, escape: String, skipOnVariables: true }
  const Constructor = instance.services.interpolator.constructor as new (options: object) => Interpolator
  return new Constructor({ interpolation: { ...given, ...hiding } })
}

/** A limit that is a date stays a text among the arguments. A day has no zone, and must not move into another. */
function withDateLimit (value: unknown, name: string | undefined): [unknown, Intl.DateTimeFormatOptions?] {
  const isLimit = (name === 'limit' || name === 'value') && typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value)
  if (!isLimit || Number.isNaN(Date.parse(value))) return [value]
  return [new Date(value), /^.{10}(T00:00:00\.000Z)?$/.test(value) ? { timeZone: 'UTC' } : {}]
}

/** The properties are not enumerable, because i18next spreads its data into the options of a format. */
export function dataOf (values: Values, source: string): object {
  const data = Object.create(null) as object
  for (const name of values.names().filter((one) => source.includes(one))) {
    Object.defineProperty(data, name, { value: forI18next(values.get(name)), configurable: true })
  }
  return data
}

/** i18next prints nothing for null, and Intl.ListFormat takes only strings. */
function forI18next (value: unknown): unknown {
  if (value === null) return 'null'
  return Array.isArray(value) ? value.map(printItem) : value
}
