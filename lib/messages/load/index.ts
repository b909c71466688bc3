// The `messages` option: one source or several.
import { inspect } from 'node:util'
import type { Messages, MessageSource } from '../../../types'
import type { BundleMapping } from '../../../types/internal'
import type { Settings } from '../../options'
import { importedLanguage } from '../built-in'
import { modernTag, requireTag } from '../language-tag'
import { textTagsOf } from '../negotiation'
import { isBaseFile, readBaseFile } from './base-file'
import { createBundles, leavesOf, overlay, type Bundle, type Loading, type SourceContent } from './bundle'
import { readDirectory } from './directory'
import { createFaults, type Faults } from './faults'

export interface Sources extends Required<SourceContent> {
  /** The files of ours that were given as messages. Their texts stay built-in ones. */
  readonly imported: Map<string, Bundle>
}

/** A later source wins, key by key. `offered` has the default language, and then those of `locales`. */
export function readSources ({ messages = [], namespace, locales }: Settings, offered: string[]): Sources {
  const faults = createFaults()
  const needed: Loading['needed'] = (files) => {
    if (locales === undefined) return files
    const available = files.map(({ locale }) => modernTag(locale))
    const tags = offered.flatMap((locale) => textTagsOf(locale, available))
    return files.filter(({ locale }) => tags.includes(modernTag(locale)))
  }
  const loading = { namespace, defaultLocale: offered[0]!, faults, needed }
  const imported = new Map<string, Bundle>()
  const byLocale = new Map<string, Bundle>()
  const mappings = new Map<string, BundleMapping>()
  for (const source of [messages].flat() as MessageSource[]) {
    const [content] = faults.around(() => [readSource(source, loading)])
    for (const [locale, bundle] of content?.byLocale ?? []) {
      const language = isInline(source) ? importedLanguage(locale, bundle) : undefined
      if (language !== undefined) imported.set(language, bundle)
      byLocale.set(locale, overlay(byLocale.get(locale), language === undefined ? bundle : undefined))
    }
    for (const [key, mapping] of content?.mappings ?? []) mappings.set(key, { ...mappings.get(key), ...mapping })
  }
  faults.throwAny()
  return { byLocale, mappings, imported }
}

function isInline (source: MessageSource): source is Record<string, Messages> {
  return typeof source !== 'string' && !(source instanceof URL)
}

function readSource (source: MessageSource, loading: Loading): SourceContent {
  if (isInline(source)) return { byLocale: readInline(source, loading.faults) }
  if (isBaseFile(source)) return readBaseFile(source, loading)
  return { byLocale: readDirectory(source, loading) }
}

function readInline (messages: Record<string, Messages>, faults: Faults): Map<string, Bundle> {
  const bundles = createBundles(faults)
  for (const [tag, nested] of Object.entries(messages)) {
    const locale = requireTag(tag, 'messages')
    const entries = [...leavesOf(nested)].flatMap(([path, text]) => {
      const place = (): string => `option 'messages.${[tag, ...path].join('.')}'`
      if (path.length > 0 && typeof text === 'string') return { key: path.join('.'), text, place }
      const expected = path.length === 0 ? 'an object of messages' : 'a text'
      faults.add(() => `${place()} must be ${expected}, got ${inspect(text, { depth: 0 })}`)
      return []
    })
    bundles.add(locale, entries)
  }
  return bundles.byLocale
}
