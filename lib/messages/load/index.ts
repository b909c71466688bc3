// The `messages` option: one source or several.
import { inspect } from 'node:util'
import type { Messages, MessageSource } from '../../../types'
import type { BundleMapping } from '../../../types/internal'
import type { Settings } from '../../options'
import { SetupError } from '../../setup-error'
import { importedLanguage } from '../built-in'
import { requireTag } from '../language-tag'
import { isBaseFile, readBaseFile } from './base-file'
import { createBundles, leavesOf, overlay, type Bundle, type SourceContent } from './bundle'
import { readDirectory } from './directory'

export interface Sources extends Required<SourceContent> {
  /** The files of ours that were given as messages. Their texts stay built-in ones. */
  readonly imported: Map<string, Bundle>
}

/** A later source wins, key by key. */
export function readSources ({ messages = [], namespace }: Settings, defaultLocale: string): Sources {
  const imported = new Map<string, Bundle>()
  const byLocale = new Map<string, Bundle>()
  const mappings = new Map<string, BundleMapping>()
  for (const source of [messages].flat() as MessageSource[]) {
    const content = readSource(source, namespace, defaultLocale)
    for (const [locale, bundle] of content.byLocale) {
      const language = isInline(source) ? importedLanguage(locale, bundle) : undefined
      if (language !== undefined) imported.set(language, bundle)
      byLocale.set(locale, overlay(byLocale.get(locale), language === undefined ? bundle : undefined))
    }
    for (const [key, mapping] of content.mappings ?? []) mappings.set(key, { ...mappings.get(key), ...mapping })
  }
  return { byLocale, mappings, imported }
}

function isInline (source: MessageSource): source is Record<string, Messages> {
  return typeof source !== 'string' && !(source instanceof URL)
}

function readSource (source: MessageSource, namespace: string, defaultLocale: string): SourceContent {
  if (isInline(source)) return { byLocale: readInline(source) }
  if (isBaseFile(source)) return readBaseFile(source, defaultLocale)
  return { byLocale: readDirectory(source, namespace, defaultLocale) }
}

function readInline (messages: Record<string, Messages>): Map<string, Bundle> {
  const bundles = createBundles()
  for (const [tag, nested] of Object.entries(messages)) {
    const locale = requireTag(tag, 'messages')
    const entries = Array.from(leavesOf(nested), ([path, text]) => {
      const place = (): string => `option 'messages.${[tag, ...path].join('.')}'`
      if (path.length > 0 && typeof text === 'string') return { key: path.join('.'), text, place }
      const expected = path.length === 0 ? 'an object of messages' : 'a text'
      throw new SetupError(`${place()} must be ${expected}, got ${inspect(text, { depth: 0 })}`)
    })
    bundles.add(locale, entries)
  }
  return bundles.byLocale
}
