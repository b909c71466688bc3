// Where the app's texts come from: the `messages` option, or its own i18next instance.
import { inspect } from 'node:util'
import { createInstance, type i18n } from 'i18next'
import { SetupError } from '../errors/setup-error'
import type { Settings } from '../options'
import { createBundles, leavesOf, type Bundle } from './bundle'
import { canonicalTag, lineage, requireTag } from './language-tag'

export interface Source {
  instance: i18n
  read (): Map<string, Bundle>
  /** Calls back when `read` would give something new, and returns the way to stop. */
  watch (listener: () => void): () => void
}

export async function openSource (settings: Settings, defaultLocale: string): Promise<Source> {
  if (settings.i18next !== undefined) return openInstance(settings.i18next as i18n, settings)
  const bundles = readMessages(settings, defaultLocale)
  const instance = createInstance()
  await instance.init({ resources: {}, fallbackLng: false })
  return { instance, read: () => bundles, watch: () => () => {} }
}

function readMessages ({ messages = {}, namespace }: Settings, defaultLocale: string): Map<string, Bundle> {
  const bundles = createBundles()
  if (typeof messages === 'string' || messages instanceof URL) {
    // Loaded only now, because it brings in two parsers.
    const { readDirectory } = require('./files/directory') as typeof import('./files/directory')
    readDirectory(messages, namespace, defaultLocale, bundles)
    return bundles.byLocale
  }
  for (const [tag, nested] of Object.entries(messages)) {
    const locale = requireTag(tag, 'messages')
    if (!bundles.byLocale.has(locale)) bundles.byLocale.set(locale, new Map())
    for (const [path, text] of leavesOf(nested)) {
      const place = `option 'messages.${[tag, ...path].join('.')}'`
      if (path.length === 0 || typeof text !== 'string') {
        throw new SetupError(`${place} must be ${path.length === 0 ? 'an object of messages' : 'a text'}, got ${inspect(text, { depth: 0 })}`)
      }
      bundles.add(locale, path.join('.'), text, place)
    }
  }
  return bundles.byLocale
}

async function openInstance (instance: i18n, { namespace, locales, defaultLocale }: Settings): Promise<Source> {
  if (typeof instance.getFixedT !== 'function') throw new SetupError("option 'i18next' must be an i18next instance")
  if (instance.isInitializing) await new Promise((resolve) => instance.on('initialized', resolve))
  if (!instance.isInitialized) throw new SetupError("option 'i18next': call init() on the instance before it is registered")

  const { store, options } = instance
  if (instance.modules.backend !== undefined) {
    // A reply cannot wait for a lazy back end. loadLanguages() would do too, but it adds to the instance's `preload`.
    const wanted = [defaultLocale, ...(locales ?? [...(options.supportedLngs || []), ...(options.preload || []), ...Object.keys(store.data)])]
    const missing = [...new Set(wanted.flatMap(lineage))].filter((tag) => canonicalTag(tag) !== undefined && !instance.hasResourceBundle(tag, namespace))
    if (missing.length > 0) await instance.reloadResources(missing, [namespace])
  }

  function read (): Map<string, Bundle> {
    const bundles = new Map<string, Bundle>()
    for (const [tag, namespaces] of Object.entries(store.data)) {
      const locale = canonicalTag(tag)
      const texts = [...leavesOf(namespaces[namespace])].filter(([, text]) => typeof text === 'string')
      if (locale !== undefined && texts.length > 0) bundles.set(locale, new Map(texts.map(([path, text]) => [path.join('.'), text as string])))
    }
    return bundles
  }

  function watch (listener: () => void): () => void {
    const events = ['added', 'removed'] as const
    for (const event of events) store.on(event, listener)
    return () => { for (const event of events) store.off(event, listener) }
  }

  return { instance, read, watch }
}
