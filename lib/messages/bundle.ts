import { SetupError } from '../errors/setup-error'

/** Templates by flat key. */
export type Bundle = Map<string, string>

/** Collects the texts of an app, and refuses a key that gets two different ones. */
export interface Bundles {
  byLocale: Map<string, Bundle>
  add (locale: string, key: string, text: string, place: string): void
}

export function createBundles (): Bundles {
  const byLocale = new Map<string, Bundle>()
  const places = new Map<string, string>()
  return {
    byLocale,
    add (locale, key, text, place) {
      const bundle = byLocale.get(locale) ?? new Map<string, string>()
      const id = `${locale} ${key}`
      if (bundle.has(key) && bundle.get(key) !== text) throw new SetupError(`${place}: '${key}' already has another text, at ${places.get(id)}`)
      byLocale.set(locale, bundle.set(key, text))
      places.set(id, place)
    }
  }
}

/** The leaves of nested messages, each with the keys that lead to it. */
export function * leavesOf (messages: unknown, path: string[] = []): Generator<[string[], unknown]> {
  if (typeof messages !== 'object' || messages === null || Array.isArray(messages)) yield [path, messages]
  else for (const [key, inner] of Object.entries(messages)) yield * leavesOf(inner, [...path, key])
}
