// Renders a text. i18next expands its own syntax; a text without any is just filled in.
//
// i18next's interpolator is called directly, because t() reads values as options: in a nested $t(), an
// argument named lng or ns would redirect the lookup, and one named locale or style would change a format.
import type { i18n, InitOptions, Interpolator } from 'i18next'
import type { Args } from '../../types'
import { findText, print, printItem, type Catalogue, type Text } from './dictionary'
import { fill, parseTemplate } from './template'

/** What a template can refer to. */
export interface Values {
  get (name: string): unknown
  names (): string[]
  /** Whether a template that needs a value which is not here is to be skipped. */
  strict: boolean
}

export type Render = (text: Text, values: Values, catalogue: Catalogue, fallback?: Catalogue) => string | undefined

interface Syntax {
  interpolator: Interpolator
  prefix: string
  nestingPrefix: string
}

const MAX_NESTING = 8

export function createEngine (instance: i18n, namespace: string): Render {
  // While i18next works, each value is a numbered token of Unicode noncharacters, so none can be taken for syntax.
  let hidden: string[] = []
  let current: Catalogue
  const hide = (text: string): string => `\uFDD0${hidden.push(text) - 1}\uFDD1`
  const reveal = (text: string): string => text.replace(/\uFDD0(\d+)\uFDD1/g, (_, index: string) => hidden[Number(index)] ?? '')
  // A number stays, for $t(key, { "count": {{n}} }).
  const escape = (value: unknown): string => typeof value === 'number' ? String(value) : hide(print(value, current))

  const appSyntax = syntaxOf(instance, instance.options.interpolation, escape)
  const ourSyntax = syntaxOf(instance, {}, escape)

  function expand (source: string, values: Values, catalogues: Catalogue[], depth: number): string | undefined {
    const { interpolator, prefix } = catalogues[0]!.builtIn ? ourSyntax : appSyntax
    let usable = depth < MAX_NESTING
    const missingInterpolationHandler = (_text: string, [written]: string[]): string => {
      usable &&= !values.strict
      return written!
    }

    const nested = (key: string, options: Args): string => {
      const inner = withOptions(values, options, reveal)
      const text = usable ? findNested(reveal(key), inner.get('count'), options.context, catalogues) : undefined
      const result = text === undefined ? undefined : expand(text, inner, catalogues, depth + 1)
      usable &&= result !== undefined
      return result ?? ''
    }

    // {{- name}} asks for no escaping, and would get past the hiding as well.
    let text = source.replace(/\\([{}])/g, (_, brace: string) => hide(brace)).replaceAll(`${prefix}-`, prefix)
    text = interpolator.interpolate(text, dataOf(values), current.locale, { missingInterpolationHandler } as object)
    text = interpolator.nest(text, nested, { lng: current.locale } as object)
    return usable ? fill(parseTemplate(text), (name) => mapDefined(values.get(name), (value) => hide(print(value, current))), values.strict) : undefined
  }

  function findNested (key: string, count: unknown, context: unknown, catalogues: Catalogue[]): string | undefined {
    const keys = typeof context === 'string' ? [`${key}_${reveal(context)}`, key] : [key]
    for (const catalogue of catalogues) {
      const text = keys.map((name) => findText(catalogue, name.replace(`${namespace}:`, ''), count)).find(Boolean)
      if (text !== undefined) return text.source
    }
    // Another namespace of the app's instance
    const options = { lng: current.locale, count: count as number, skipInterpolation: true, returnObjects: false }
    return key.includes(':') && instance.exists(key, options) ? instance.t(key, options) : undefined
  }

  return (text, values, catalogue, fallback) => {
    const { prefix, nestingPrefix } = catalogue.builtIn ? ourSyntax : appSyntax
    text.plain ??= !text.source.includes(prefix) && !text.source.includes(nestingPrefix)
    if (text.plain) return fill(text.template, (name) => printDefined(values.get(name), catalogue), values.strict)

    hidden = []
    current = catalogue
    return mapDefined(expand(text.source, values, fallback === undefined ? [catalogue] : [catalogue, fallback], 0), reveal)
  }
}

export function printDefined (value: unknown, catalogue: Catalogue): string | undefined {
  return value === undefined ? undefined : print(value, catalogue)
}

function mapDefined<Value> (value: Value | undefined, map: (value: Value) => string): string | undefined {
  return value === undefined ? undefined : map(value)
}

/** An interpolator of our own, with the instance's delimiters and formats. The instance's is left as it is. */
function syntaxOf (instance: i18n, given: InitOptions['interpolation'], escape: (value: unknown) => string): Syntax {
  const formatter = instance.services.formatter!
  // Intl.ListFormat would spell out a single text letter by letter.
  const format: typeof formatter.format = (value, name, ...rest) => formatter.format(typeof value === 'string' && name?.startsWith('list') === true ? [value] : value, name, ...rest)
  const interpolation = { ...given, format, escapeValue: true, escape, useRawValueToEscape: true, skipOnVariables: true }
  const Constructor = instance.services.interpolator.constructor as new (options: object) => Interpolator
  return { interpolator: new Constructor({ interpolation }), prefix: given?.prefix ?? '{{', nestingPrefix: given?.nestingPrefix ?? '$t(' }
}

/** The properties are not enumerable, because i18next spreads its data into the options of a format. */
function dataOf (values: Values): object {
  const data = Object.create(null) as object
  for (const name of values.names()) {
    const value = values.get(name)
    // i18next prints nothing for null, and Intl.ListFormat takes only strings.
    Object.defineProperty(data, name, { value: value === null ? 'null' : Array.isArray(value) ? value.map(printItem) : value, configurable: true })
  }
  return data
}

/** The values of a nested text: those that $t() was given, then those of the text around it. */
function withOptions (values: Values, { applyPostProcessor, lng, ...given }: Args, reveal: (text: string) => string): Values {
  return {
    strict: values.strict,
    names: () => [...values.names(), ...Object.keys(given)],
    get: (name) => !Object.hasOwn(given, name) ? values.get(name) : typeof given[name] === 'string' ? reveal(given[name]) : given[name]
  }
}
