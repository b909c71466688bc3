// Where the app's texts come from: the `messages` option, or its own i18next instance.
import type { i18n, InitOptions } from 'i18next'
import type { BundleMapping } from '../../../types/internal'
import type { Settings } from '../../options'
import { SetupError } from '../../setup-error'
import { canonicalTag, lineage } from '../language-tag'
import { leavesOf, type Bundle } from './bundle'
import { readSources } from './index'

export interface MessageStore {
  readonly options: InitOptions
  instance (): i18n
  /** Set for the app's own instance, whose `t()` is then followed. */
  readonly own?: i18n
  readonly mappings: ReadonlyMap<string, BundleMapping>
  readonly imported?: ReadonlyMap<string, Bundle>
  /** The texts by locale. */
  read (): Map<string, Bundle>
  /** Calls back when `read` would give something new, and returns the way to stop. */
  watch (listener: () => void): () => void
}

export async function openStore (settings: Settings, offered: string[]): Promise<MessageStore> {
  if (settings.i18next !== undefined) return openInstance(settings.i18next as i18n, settings)
  const { byLocale, mappings, imported } = readSources(settings, offered)
  return { options: {}, instance: plainInstance, mappings, imported, read: () => byLocale, watch: () => () => {} }
}

let plain: i18n | undefined

/** Most texts have none of i18next's syntax, so an app starts without it. With resources, `init` is synchronous. */
function plainInstance (): i18n {
  if (plain === undefined) {
    plain = (require('i18next') as typeof import('i18next')).createInstance()
    plain.init({ resources: {}, fallbackLng: false })
  }
  return plain
}

async function openInstance (instance: i18n, settings: Settings): Promise<MessageStore> {
  if (typeof instance.getFixedT !== 'function') throw new SetupError("option 'i18next' must be an i18next instance")
  if (instance.isInitializing) await new Promise((resolve) => instance.on('initialized', resolve))
  if (!instance.isInitialized) {
    throw new SetupError("option 'i18next': call init() on the instance before it is registered")
  }
  if (instance.modules.backend !== undefined) await loadFromBackend(instance, settings)
  const { store } = instance

  function read (): Map<string, Bundle> {
    const bundles = new Map<string, Bundle>()
    for (const [tag, namespaces] of Object.entries(store.data)) {
      const locale = canonicalTag(tag)
      const bundle: Bundle = new Map()
      for (const [path, text] of leavesOf(namespaces[settings.namespace])) {
        if (typeof text === 'string') bundle.set(path.join('.'), text)
      }
      if (locale !== undefined && bundle.size > 0) bundles.set(locale, bundle)
    }
    return bundles
  }

  function watch (listener: () => void): () => void {
    const events = ['added', 'removed'] as const
    for (const event of events) store.on(event, listener)
    return () => {
      for (const event of events) store.off(event, listener)
    }
  }

  return { options: instance.options, instance: () => instance, own: instance, mappings: new Map(), read, watch }
}

/** The languages that `fallbackLng` gives a locale. Its default, 'dev', has no texts. */
export function fallbacksOf ({ services: { languageUtils }, options }: i18n, locale: string): string[] {
  const tags: string[] = languageUtils.getFallbackCodes(options.fallbackLng, locale)
  return tags.filter((tag) => tag !== 'dev' && languageUtils.isSupportedCode(tag))
}

/** A reply cannot wait for a lazy back end. loadLanguages() would do too, but it adds to the instance's `preload`. */
async function loadFromBackend (instance: i18n, { namespace, locales, defaultLocale }: Settings): Promise<void> {
  const { supportedLngs, preload } = instance.options
  const offered = locales ?? [...(supportedLngs || []), ...(preload || []), ...Object.keys(instance.store.data)]
  const withFallbacks = (tag: string): string[] => [...lineage(tag), ...fallbacksOf(instance, tag)]
  const wanted = new Set([defaultLocale, ...offered].flatMap(withFallbacks))
  const isMissing = (tag: string): boolean => !instance.hasResourceBundle(tag, namespace)
  const missing = [...wanted].filter((tag) => canonicalTag(tag) !== undefined).filter(isMissing)
  if (missing.length > 0) await instance.reloadResources(missing, [namespace])
}
