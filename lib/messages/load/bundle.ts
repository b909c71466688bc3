import type { BundleMapping } from '../../../types/internal'
import type { Faults } from './faults'

/** Templates by flat key. */
export type Bundle = Map<string, string>

/** What one source of the `messages` option holds. */
export interface SourceContent {
  readonly byLocale: Map<string, Bundle>
  readonly mappings?: Map<string, BundleMapping>
}

/** What each source is read with. */
export interface Loading {
  readonly namespace: string
  readonly defaultLocale: string
  readonly faults: Faults
  /** Those of a source's files that a language on offer needs. */
  needed<File extends { locale: string }> (files: File[]): File[]
}

/** One text, and where the app wrote it. */
export interface PlacedText {
  readonly key: string
  readonly text: string
  /** Finding a line takes time, so it waits for a mistake. */
  readonly place: () => string
}

/** Collects the texts of an app, and refuses a key that gets two different ones. */
export interface Bundles {
  readonly byLocale: Map<string, Bundle>
  add (locale: string, texts: readonly PlacedText[]): void
}

export function createBundles (faults: Faults): Bundles {
  const byLocale = new Map<string, Bundle>()
  const places = new Map<string, PlacedText['place']>()

  function add (locale: string, texts: readonly PlacedText[]): void {
    const bundle: Bundle = byLocale.get(locale) ?? new Map()
    byLocale.set(locale, bundle)
    for (const { key, text, place } of texts) {
      const id = `${locale} ${key}`
      if (bundle.has(key) && bundle.get(key) !== text) {
        const earlier = places.get(id)!
        faults.add(() => `${place()}: '${key}' already has another text, at ${earlier()}`)
      }
      bundle.set(key, text)
      places.set(id, place)
    }
  }

  return { byLocale, add }
}

/** The later texts win. An empty one is not translated yet, and hides none. */
export function overlay (earlier: Bundle = new Map(), later: Bundle = new Map()): Bundle {
  return new Map([...earlier, ...[...later].filter(([, text]) => text.trim() !== '')])
}

/** The leaves of nested messages, each with the keys that lead to it. */
export function * leavesOf (messages: unknown, path: string[] = []): Generator<[string[], unknown]> {
  const isLeaf = typeof messages !== 'object' || messages === null || Array.isArray(messages)
  if (isLeaf) yield [path, messages]
  else for (const [key, inner] of Object.entries(messages)) yield * leavesOf(inner, [...path, key])
}
