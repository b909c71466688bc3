// A directory of message files.
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { SetupError } from '../../errors/setup-error'
import { listDirectory, readFile } from '../../files/read'
import { createBundles, type Bundles } from '../bundle'
import { canonicalTag } from '../language-tag'
import { readJson } from './json'
import { readProperties } from './properties'

export interface FileEntry {
  key: string
  text: string
  place: string
}

export function readDirectory (location: string | URL, namespace: string, defaultLocale: string, bundles: Bundles): void {
  const { directory, names } = listDirectory(location, 'messages')
  const languageNames = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })
  // 'app.json' has the form of a tag too.
  const languageOf = (name: string | undefined): string | undefined => {
    const tag = name === undefined ? undefined : canonicalTag(name)
    return tag !== undefined && languageNames.of(tag.split('-')[0]!) !== undefined ? tag : undefined
  }
  const base = createBundles()

  function read (file: string, locale: string, reader: typeof readProperties, into = bundles): void {
    if (!bundles.byLocale.has(locale)) bundles.byLocale.set(locale, new Map())
    for (const { key, text, place } of reader(readFile(file), file, locale)) into.add(locale, key, text, place)
  }

  for (const name of names) {
    const path = join(directory, name)
    const json = languageOf(/^(.+)\.json$/i.exec(name)?.[1])
    const properties = languageOf(/^messages_(.+)\.properties$/i.exec(name)?.[1])
    const folder = languageOf(name)

    if (json !== undefined) read(path, json, readJson)
    else if (properties !== undefined) read(path, properties, readProperties)
    else if (/^messages\.properties$/i.test(name)) read(path, defaultLocale, readProperties, base)
    else if (folder !== undefined && statSync(path).isDirectory()) {
      for (const inner of readdirSync(path).sort()) {
        if (inner.toLowerCase() === `${namespace.toLowerCase()}.json`) read(join(path, inner), folder, readJson)
      }
    }
  }
  // As in Spring, a file that names the default language overrides the base bundle.
  for (const [locale, bundle] of base.byLocale) bundles.byLocale.set(locale, new Map([...bundle, ...bundles.byLocale.get(locale)!]))
  if (bundles.byLocale.size === 0) throw new SetupError(`${directory} has no message file, such as en.json, en/${namespace}.json or messages.properties`)
}
