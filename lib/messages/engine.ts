// Renders a text. i18next expands its own syntax; a text without any is just filled in.
//
// i18next's interpolator is called directly, because t() reads values as options: in a nested $t(), an
// argument named lng or ns would redirect the lookup, and one named locale or style would change a format.
import type { Interpolator } from 'i18next'
import type { Args } from '../../types'
import type { Template } from '../../types/internal'
import { fill, parseTemplate, type Values } from '../template'
import { attempt } from '../unknown'
import { print, type Dictionary } from './dictionary'
import { dataOf, interpolatorOf, type Expansion } from './interpolator'
import type { MessageStore } from './load/store'
import { createFindNested, lookupOptions, type NestedLookup } from './nested'
import { format as formatByPlugin, hasFormat, hasPostProcessors, postProcess } from './plugins'
import { createTokens, type Tokens } from './tokens'

/** Where a text of the app's was found. */
export interface TextOrigin {
  readonly key: string
  /** The language that t() would have been called with. */
  readonly lng: string
  /** The text's own, and then those in which a nested text is looked for too. */
  readonly dictionaries: readonly [Dictionary, ...Dictionary[]]
}

export interface Engine {
  /** What i18next's placeholders start with. */
  readonly prefix: string
  /** Set where a format plugin reads the texts, which then have a syntax of their own. */
  readonly hasFormat: boolean
  /** Whether a text may change with its values in more than its placeholders. */
  readonly hasPlugins: boolean
  render (template: Template, values: Values, origin: TextOrigin): string | undefined
  /** The keys of its $t() that have no text. */
  danglingKeys (source: string, origin: TextOrigin): string[]
}

/** What a nested text takes from the one around it. */
interface Nesting {
  readonly values: Values
  readonly lookup: NestedLookup
  readonly depth: number
}

const MAX_NESTING = 8
// It stands for any value while a text is checked, and is JSON both as a number and inside a string.
const ANY_VALUE = '-0'

export function createEngine (store: MessageStore, namespace: string): Engine {
  const { own: instance, options: { interpolation } } = store
  const { prefix = '{{', nestingPrefix = '$t(' } = interpolation ?? {}
  const findNested = createFindNested(instance, namespace)
  const [isFormatted, isPostProcessed] = [hasFormat(instance), hasPostProcessors(instance)]
  let made: Interpolator | undefined
  const interpolator = (): Interpolator => (made ??= interpolatorOf(store.instance(), interpolation))

  function expand (source: string, { values, lookup, depth }: Nesting, expansion: Expansion): string | undefined {
    const { dictionaries, hide, reveal } = expansion
    let usable = depth < MAX_NESTING

    function missingInterpolationHandler (_text: string, [written, inside]: string[]): string {
      if (values.isVital(inside!.split(',')[0]!.trim())) usable = false
      return written!
    }

    function nested (key: string, options: Args): string {
      const given = givenIn(options, reveal)
      const inner = { values: withGiven(values, given), lookup: lookupWith(lookup, options, reveal), depth: depth + 1 }
      const count = inner.values.get('count')
      const found = usable ? findNested(reveal(key), { ...inner.lookup, count }, dictionaries) : undefined
      // A default with a value in it stays hidden, so that the value is not expanded.
      const text = found ?? (usable && typeof options.defaultValue === 'string' ? options.defaultValue : undefined)
      const result = text === undefined ? undefined : expand(text, inner, expansion)
      if (result === undefined) usable = false
      return result ?? ''
    }

    const { lng } = lookup
    let text = source.replace(/\\([{}])/g, (_, brace: string) => hide(brace))
    // Nothing is escaped, so {{- name}} is {{name}} whatever the instance has for that dash.
    text = text.replaceAll(`${prefix}-`, prefix)
    const data = dataOf(values, source)
    text = interpolator().interpolate(text, data, lng, { missingInterpolationHandler, expansion } as object)
    text = interpolator().nest(text, nested, { lng, expansion, isNested: true } as object)
    return usable ? fill(parseTemplate(text), values, hide) : undefined
  }

  function render (template: Template, values: Values, { key, lng, dictionaries }: TextOrigin): string | undefined {
    const { source } = template
    const show = (value: unknown): string => print(value, dictionaries[0])
    const needsI18next = isFormatted || isPostProcessed || source.includes(prefix) || source.includes(nestingPrefix)
    if (!needsI18next) return fill(template, values, show)

    const { hide, hideSigns, reveal } = createTokens()
    const found = { key, lng, ns: namespace }
    const expansion = { dictionaries, reveal, hide: (value: unknown) => hide(show(value)) }
    const text = isFormatted
      ? formatByPlugin(instance!, { source, values, hide: (value) => hideSigns(show(value)) }, found)
      : expand(source, { values, lookup: { lng, ns: namespace }, depth: 0 }, expansion)
    if (text === undefined) return undefined
    return reveal(isPostProcessed ? postProcess(instance!, reveal(text, hideSigns), found, values.get('count')) : text)
  }

  function danglingKeys (source: string, { lng, dictionaries }: TextOrigin): string[] {
    const keys: string[] = []
    if (isFormatted || !source.includes(nestingPrefix)) return keys
    function check (key: string, options: Args): string {
      const lookup = { ...lookupWith({ lng, ns: namespace }, options, String), count: options.count ?? 1 }
      const isOpen = [key, ...Object.values(lookup)].join().includes(ANY_VALUE) || 'defaultValue' in options
      if (!isOpen && findNested(key, lookup, dictionaries) === undefined) keys.push(key)
      return key
    }
    const expansion = { hide: () => ANY_VALUE }
    const options: object = { lng, expansion, missingInterpolationHandler: () => ANY_VALUE }
    attempt(() => interpolator().nest(interpolator().interpolate(source, {}, lng, options), check, options))
    return keys
  }

  return { prefix, hasFormat: isFormatted, hasPlugins: isFormatted || isPostProcessed, render, danglingKeys }
}

/** The values that a $t() was given. */
function givenIn (options: Args, reveal: Tokens['reveal']): Args {
  const { applyPostProcessor, lng, expansion, isNested, ...given } = options
  const revealed = (value: unknown): unknown => typeof value === 'string' ? reveal(value) : value
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, revealed(value)]))
}

function withGiven (values: Values, given: Args): Values {
  return {
    isVital: values.isVital,
    names: () => [...values.names(), ...Object.keys(given)],
    get: (name) => Object.hasOwn(given, name) ? given[name] : values.get(name)
  }
}

/** Only what is written in the $t() is an option. No argument of the error is. */
function lookupWith (outer: NestedLookup, options: Args, reveal: Tokens['reveal']): NestedLookup {
  const written = lookupOptions.filter((name) => options[name] !== undefined).map((name) => {
    const option = options[name]
    return [name, typeof option === 'string' ? reveal(option) : option]
  })
  return { ...outer, ...Object.fromEntries(written) }
}
