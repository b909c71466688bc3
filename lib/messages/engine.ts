// Renders a text. i18next expands its own syntax; a text without any is just filled in.
//
// i18next's interpolator is called directly, because t() reads values as options: in a nested $t(), an
// argument named lng or ns would redirect the lookup, and one named locale or style would change a format.
import type { i18n, InitOptions, Interpolator } from 'i18next'
import type { Args } from '../../types'
import { findText, print, printItem, type Dictionary, type Text } from './dictionary'
import type { MessageStore } from './store'
import { fill, parseTemplate, type Values } from './template'

/** A nested text is looked for in `dictionary`, then in `fallback`. */
export type Render = (text: Text, values: Values, dictionary: Dictionary, fallback: Dictionary) => string | undefined

interface Syntax {
  interpolator (): Interpolator
  readonly prefix: string
  readonly nestingPrefix: string
}

type Escape = (value: unknown) => string

const MAX_NESTING = 8

export function createEngine (store: MessageStore, namespace: string): Render {
  // While i18next works, each value is a numbered token of Unicode noncharacters, so none can be taken for syntax.
  let hidden: string[] = []
  let current: Dictionary
  const hide = (text: string): string => `\uFDD0${hidden.push(text) - 1}\uFDD1`
  const reveal = (text: string): string => text.replace(/\uFDD0(\d+)\uFDD1/g, (_, index) => hidden[index] ?? '')
  const hideValue = (value: unknown): string => hide(print(value, current))
  // A number stays, for $t(key, { "count": {{n}} }).
  const escape = (value: unknown): string => typeof value === 'number' ? String(value) : hideValue(value)

  const appSyntax = syntaxOf(store, store.options.interpolation, escape)
  const ourSyntax = syntaxOf(store, {}, escape)
  const needsI18next = new WeakMap<Text, boolean>()

  function expand (source: string, values: Values, dictionaries: Dictionary[], depth: number): string | undefined {
    const syntax = dictionaries[0]!.builtIn ? ourSyntax : appSyntax
    const interpolator = syntax.interpolator()
    let usable = depth < MAX_NESTING

    function missingInterpolationHandler (_text: string, [written, inside]: string[]): string {
      if (values.isVital(inside!.split(',')[0]!.trim())) usable = false
      return written!
    }

    function nested (key: string, options: Args): string {
      const inner = withOptions(values, options, reveal)
      const text = usable ? findNested(reveal(key), inner.get('count'), options.context, dictionaries) : undefined
      const result = text === undefined ? undefined : expand(text, inner, dictionaries, depth + 1)
      if (result === undefined) usable = false
      return result ?? ''
    }

    let text = source.replace(/\\([{}])/g, (_, brace: string) => hide(brace))
    // {{- name}} asks for no escaping, and would get past the hiding as well.
    text = text.replaceAll(`${syntax.prefix}-`, syntax.prefix)
    text = interpolator.interpolate(text, dataOf(values), current.locale, { missingInterpolationHandler } as object)
    text = interpolator.nest(text, nested, { lng: current.locale } as object)
    return usable ? fill(parseTemplate(text), values, hideValue) : undefined
  }

  function findNested (key: string, count: unknown, context: unknown, dictionaries: Dictionary[]): string | undefined {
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
    const options = { lng: current.locale, ns: namespace, count: count as number, ...plain }
    return isElsewhere && instance.exists(key, options) ? instance.t(key, options) : undefined
  }

  function hasSyntax (text: Text, { prefix, nestingPrefix }: Syntax): boolean {
    let found = needsI18next.get(text)
    if (found === undefined) {
      found = text.source.includes(prefix) || text.source.includes(nestingPrefix)
      needsI18next.set(text, found)
    }
    return found
  }

  return (text, values, dictionary, fallback) => {
    const syntax = dictionary.builtIn ? ourSyntax : appSyntax
    if (!hasSyntax(text, syntax)) return fill(text.template, values, (value) => print(value, dictionary))

    hidden = []
    current = dictionary
    const expanded = expand(text.source, values, [dictionary, fallback], 0)
    return expanded === undefined ? undefined : reveal(expanded)
  }
}

function syntaxOf (store: MessageStore, given: InitOptions['interpolation'], escape: Escape): Syntax {
  let made: Interpolator | undefined
  return {
    interpolator: () => (made ??= interpolatorOf(store.instance(), given, escape)),
    prefix: given?.prefix ?? '{{',
    nestingPrefix: given?.nestingPrefix ?? '$t('
  }
}

/** An interpolator of our own, with the instance's delimiters and formats. The instance's is left as it is. */
function interpolatorOf (instance: i18n, given: InitOptions['interpolation'], escape: Escape): Interpolator {
  const formatter = instance.services.formatter!
  const format: typeof formatter.format = (value, name, ...rest) => {
    // Intl.ListFormat would spell out a single text letter by letter.
    const isListOfOne = typeof value === 'string' && name?.startsWith('list') === true
    return formatter.format(isListOfOne ? [value] : value, name, ...rest)
  }
  const hiding = { escapeValue: true, escape, useRawValueToEscape: true, skipOnVariables: true }
  const Constructor = instance.services.interpolator.constructor as new (options: object) => Interpolator
  return new Constructor({ interpolation: { ...given, ...hiding, format } })
}

/** The properties are not enumerable, because i18next spreads its data into the options of a format. */
function dataOf (values: Values): object {
  const data = Object.create(null) as object
  for (const name of values.names()) {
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
  const { applyPostProcessor, lng, ...given } = options
  return {
    isVital: values.isVital,
    names: () => [...values.names(), ...Object.keys(given)],
    get (name) {
      if (!Object.hasOwn(given, name)) return values.get(name)
      return typeof given[name] === 'string' ? reveal(given[name]) : given[name]
    }
  }
}
