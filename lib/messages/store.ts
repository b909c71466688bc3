// Where the app's texts come from: the `messages` option, or its own i18next instance.
import { inspect } from 'node:util'
import { createInstance, type i18n } from 'i18next'
import type { Messages } from '../../types'
import { SetupError } from '../errors/setup-error'
import type { Settings } from '../options'
import { createBundles, leavesOf, type Bundle } from './bundle'
import { canonicalTag, lineage, requireTag } from './language-tag'

export interface MessageStore {
  readonly instance: i18n
  /** The texts by locale. */
  read (): Map<string, Bundle>
  /** Calls back when `read` would give something new, and returns the way to stop. */
  watch (listener: () => void): () => void
}

export async function openStore (settings: Settings, defaultLocale: string): Promise<MessageStore> {
  if (settings.i18next !== undefined) return openInstance(settings.i18next as i18n, settings)
  const bundles = readMessages(settings, defaultLocale)
  const instance = createInstance()
  await instance.init({ resources: {}, fallbackLng: false })
  return { instance, read: () => bundles, watch: () => () => {} }
}

function readMessages ({ messages = {}, namespace }: Settings, defaultLocale: string): Map<string, Bundle> {
  if (typeof messages !== 'string' && !(messages instanceof URL)) return readInline(messages)
  // Loaded only now, because it brings in two parsers.
  const { readDirectory } = require('./files/directory') as typeof import('./files/directory')
  return readDirectory(messages, namespace, defaultLocale)
}

function readInline (messages: Record<string, Messages>): Map<string, Bundle> {
  const bundles = createBundles()
  for (const [tag, nested] of Object.entries(messages)) {
    const locale = requireTag(tag, 'messages')
    const entries = Array.from(leavesOf(nested), ([path, text]) => {
      const place = `option 'messages.${[tag, ...path].join('.')}'`
      if (path.length > 0 && typeof text === 'string') return { key: path.join('.'), text, place }
      const expected = path.length === 0 ? 'an object of messages' : 'a text'
      throw new SetupError(`${place} must be ${expected}, got ${inspect(text, { depth: 0 })}`)
    })
    bundles.add(locale, entries)
  }
  return bundles.byLocale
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

  return { instance, read, watch }
}

/** A reply cannot wait for a lazy back end. loadLanguages() would do too, but it adds to the instance's `preload`. */
async function loadFromBackend (instance: i18n, { namespace, locales, defaultLocale }: Settings): Promise<void> {
  const { supportedLngs, preload } = instance.options
  const offered = locales ?? [...(supportedLngs || []), ...(preload || []), ...Object.keys(instance.store.data)]
  const wanted = new Set([defaultLocale, ...offered].flatMap(lineage))
  const isMissing = (tag: string): boolean => !instance.hasResourceBundle(tag, namespace)
  const missing = [...wanted].filter((tag) => canonicalTag(tag) !== undefined).filter(isMissing)
  if (missing.length > 0) await instance.reloadResources(missing, [namespace])
}
