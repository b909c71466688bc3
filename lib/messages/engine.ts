// Renders a text. i18next expands its own syntax; a text without any is just filled in.
//
// i18next's interpolator is called directly, because t() reads values as options: in a nested $t(), an
// argument named lng or ns would redirect the lookup, and one named locale or style would change a format.
import type { i18n, InitOptions, Interpolator } from 'i18next'
import type { Args } from '../../types'
import type { Template } from '../../types/internal'
import { fill, parseTemplate, type Values } from '../template'
import { findText, print, printItem, type Dictionary } from './dictionary'
import type { MessageStore } from './load/store'

/** A nested text is looked for in `dictionary`, then in `fallback`. */
export type Render = (
  template: Template, values: Values, dictionary: Dictionary, fallback: Dictionary
) => string | undefined

/** The making of one message. Until it is done, each value in it is a token that cannot be taken for syntax. */
interface Expansion {
  /** The text's own, then the fallback. */
  readonly dictionaries: readonly [Dictionary, Dictionary]
  hide (value: unknown): string
  reveal (text: string): string
}

/** i18next hands the options of a call on to its format. */
interface FormatOptions {
  readonly expansion: Expansion
  /** The value is a nested text, with tokens in it. */
  readonly isNested?: boolean
  readonly interpolationkey?: string
}

const MAX_NESTING = 8

export function createEngine (store: MessageStore, namespace: string): Render {
  const { interpolation } = store.options
  const { prefix = '{{', nestingPrefix = '$t(' } = interpolation ?? {}
  let interpolator: Interpolator | undefined

  function expand (source: string, values: Values, expansion: Expansion, depth: number): string | undefined {
    const { dictionaries: [dictionary], hide, reveal } = expansion
    interpolator ??= interpolatorOf(store.instance(), interpolation)
    let usable = depth < MAX_NESTING

    function missingInterpolationHandler (_text: string, [written, inside]: string[]): string {
      if (values.isVital(inside!.split(',')[0]!.trim())) usable = false
      return written!
    }

    function nested (key: string, options: Args): string {
      const inner = withOptions(values, options, reveal)
      const text = usable ? findNested(reveal(key), inner.get('count'), options.context, expansion) : undefined
      const result = text === undefined ? undefined : expand(text, inner, expansion, depth + 1)
      if (result === undefined) usable = false
      return result ?? ''
    }

    const lng = dictionary.locale
    let text = source.replace(/\\([{}])/g, (_, brace: string) => hide(brace))
    // Nothing is escaped, so {{- name}} is {{name}} whatever the instance has for that dash.
    text = text.replaceAll(`${prefix}-`, prefix)
    const data = dataOf(values, source)
    text = interpolator.interpolate(text, data, lng, { missingInterpolationHandler, expansion } as object)
    text = interpolator.nest(text, nested, { lng, expansion, isNested: true } as object)
    return usable ? fill(parseTemplate(text), values, hide) : undefined
  }

  function findNested (key: string, count: unknown, context: unknown, expansion: Expansion): string | undefined {
    const { dictionaries, reveal } = expansion
    const keys = typeof context === 'string' ? [`${key}_${reveal(context)}`, key] : [key]
    const localKeys = keys.map((name) => name.replace(`${namespace}:`, ''))
    for (const dictionary of dictionaries) {
      const text = localKeys.map((name) => findText(dictionary, name, count)).find(Boolean)
      if (text !== undefined) return text.source
    }
    // Another namespace of the app's instance, which the key names or `fallbackNS` does
    const instance = store.instance()
    const isElsewhere = key.includes(':') || Boolean(instance.options.fallbackNS)
    const plain = { skipInterpolation: true, returnObjects: false }
    const options = { lng: dictionaries[0].locale, ns: namespace, count: count as number, ...plain }
    return isElsewhere && instance.exists(key, options) ? instance.t(key, options) : undefined
  }

  return (template, values, dictionary, fallback) => {
    const { source } = template
    const needsI18next = !dictionary.builtIn && (source.includes(prefix) || source.includes(nestingPrefix))
    if (!needsI18next) return fill(template, values, (value, { list }) => print(value, dictionary, list))

    const expansion = startExpansion([dictionary, fallback])
    const expanded = expand(source, values, expansion, 0)
    return expanded === undefined ? undefined : expansion.reveal(expanded)
  }
}

/** A token is a number between two Unicode noncharacters. */
function startExpansion (dictionaries: Expansion['dictionaries']): Expansion {
  const hidden: string[] = []
  return {
    dictionaries,
    hide: (value) => `\uFDD0${hidden.push(print(value, dictionaries[0])) - 1}\uFDD1`,
    reveal: (text) => text.replace(/\uFDD0(\d+)\uFDD1/g, (_, index) => hidden[index] ?? '')
  }
}

/**
 * An interpolator of our own, with the instance's delimiters and formats. With `alwaysFormat`, the one way of a value
 * into a text is through `format`, whatever else the app has set, and that gives only tokens.
 */
function interpolatorOf (instance: i18n, given: InitOptions['interpolation']): Interpolator {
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
function dataOf (values: Values, source: string): object {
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

/** The values of a nested text: those that $t() was given, then those of the text around it. */
function withOptions (values: Values, options: Args, reveal: (text: string) => string): Values {
  const { applyPostProcessor, lng, expansion, isNested, ...given } = options
  return {
    isVital: values.isVital,
    names: () => [...values.names(), ...Object.keys(given)],
    get (name) {
      if (!Object.hasOwn(given, name)) return values.get(name)
      return typeof given[name] === 'string' ? reveal(given[name]) : given[name]
    }
  }
}
