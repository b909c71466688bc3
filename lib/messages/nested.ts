// Finds the text that a $t() names.
import type { i18n } from 'i18next'
import type { Args } from '../../types'
import { findText, type Dictionary } from './dictionary'

/** The options of a $t() that choose its text. */
export interface NestedLookup {
  readonly lng: string
  readonly ns: string
  readonly count?: unknown
  readonly context?: unknown
  readonly ordinal?: unknown
}

export const lookupOptions = ['lng', 'ns', 'context', 'ordinal'] as const

export type FindNested = (key: string, lookup: NestedLookup, dictionaries: readonly Dictionary[]) => string | undefined

/** The app's own instance is asked first. `dictionaries` are those of the namespace, and have the default language. */
export function createFindNested (instance: i18n | undefined, namespace: string): FindNested {
  return (key, lookup, dictionaries) => {
    const options: Args = { ...lookup, skipInterpolation: true, applyPostProcessor: false, returnObjects: false }
    if (instance?.exists(key, options) === true) return instance.t(key, { ...options, returnDetails: false })

    const { ns, count, context } = lookup
    const isNamed = key.startsWith(`${namespace}:`)
    if (ns !== namespace && !isNamed) return undefined
    const local = isNamed ? key.slice(namespace.length + 1) : key
    const keys = typeof context === 'string' ? [`${local}_${context}`, local] : [local]
    const texts = dictionaries.flatMap((dictionary) => keys.map((name) => findText(dictionary, name, count)))
    return texts.find(Boolean)?.source
  }
}
