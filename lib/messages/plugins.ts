// The plugins of the app's i18next: its format, such as ICU, and its post-processors.
// Each is called by itself, since t() would read the values as its options.
import type { i18n } from 'i18next'
import type { Values } from '../template'

/** What t() knows of the text that it has found. */
export interface FoundText {
  readonly key: string
  readonly lng: string
  readonly ns: string
}

interface FormatPlugin {
  parse? (source: string, values: object, lng: string, ...about: unknown[]): unknown
}

interface InstanceTranslator {
  extendTranslation (text: string, keys: string[], options: object, resolved: object): unknown
}

export function hasFormat (instance: i18n | undefined): boolean {
  return (instance?.services.i18nFormat as FormatPlugin | undefined)?.parse !== undefined
}

export function hasPostProcessors (instance: i18n | undefined): boolean {
  return [instance?.options.postProcess || []].flat().length > 0
}

/** `hide` turns a value into one that the format cannot expand. */
export function format (
  instance: i18n,
  { source, values, hide }: { source: string, values: Values, hide: (value: unknown) => string },
  { key, lng, ns }: FoundText
): string | undefined {
  const data = Object.fromEntries(values.names().filter((name) => source.includes(name)).flatMap((name) => {
    const value = values.get(name)
    const isTyped = typeof value === 'number' || typeof value === 'boolean' || value instanceof Date
    return value === undefined ? [] : [[name, isTyped ? value : hide(value)]]
  }))
  const all = { ...instance.options.interpolation?.defaultVariables, ...data }
  const plugin = instance.services.i18nFormat as FormatPlugin
  const text = plugin.parse!(source, all, lng, ns, key, { resolved: { res: source } })
  // i18next-icu gives a text back as it is where that is broken, or lacks a value.
  return typeof text === 'string' && !(text === source && source.includes('{')) ? text : undefined
}

/** i18next hands out its post-processors nowhere, so this runs the last step of t(), without the format. */
export function postProcess (instance: i18n, text: string, { key, lng, ns }: FoundText, count: unknown): string {
  const { translator } = instance as unknown as { translator: InstanceTranslator }
  const withoutFormat: InstanceTranslator = Object.create(translator, { i18nFormat: { value: undefined } })
  const options = { lng, ns, skipInterpolation: true, ...(typeof count === 'number' && { count }) }
  return String(withoutFormat.extendTranslation(text, [key], options, { res: text, usedKey: key, usedNS: ns }))
}
