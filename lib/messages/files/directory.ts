// A directory of message files.
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { SetupError } from '../../errors/setup-error'
import { listDirectory } from '../../files/read'
import { createBundles, type Bundle } from '../bundle'
import { canonicalTag } from '../language-tag'
import { readJson } from './json'
import { readProperties } from './properties'

const languageNames = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })

export function readDirectory (location: string | URL, namespace: string, defaultLocale: string): Map<string, Bundle> {
  const { directory, names } = listDirectory(location, 'messages')
  const bundles = createBundles()
  const base = createBundles()

  for (const name of names) {
    const path = join(directory, name)
    const jsonLocale = localeIn(name, /^(.+)\.json$/i)
    const propertiesLocale = localeIn(name, /^messages_(.+)\.properties$/i)
    const folderLocale = localeIn(name, /^(.+)$/)

    if (jsonLocale !== undefined) {
      bundles.add(jsonLocale, readJson(path))
    } else if (propertiesLocale !== undefined) {
      bundles.add(propertiesLocale, readProperties(path, propertiesLocale))
    } else if (name.toLowerCase() === 'messages.properties') {
      base.add(defaultLocale, readProperties(path, defaultLocale))
      bundles.add(defaultLocale, [])
    } else if (folderLocale !== undefined && statSync(path).isDirectory()) {
      for (const file of namespaceFiles(path, namespace)) bundles.add(folderLocale, readJson(file))
    }
  }

  const { byLocale } = bundles
  // As in Spring, a file that names the default language overrides the base bundle.
  for (const [locale, bundle] of base.byLocale) byLocale.set(locale, new Map([...bundle, ...byLocale.get(locale)!]))
  if (byLocale.size === 0) {
    const examples = `en.json, en/${namespace}.json or messages.properties`
    throw new SetupError(`${directory} has no message file, such as ${examples}`)
  }
  return byLocale
}

/** The language that the pattern's group finds in a file's name. */
function localeIn (name: string, pattern: RegExp): string | undefined {
  const tag = canonicalTag(pattern.exec(name)?.[1] ?? '')
  // 'app.json' has the form of a tag too.
  const isLanguage = tag !== undefined && languageNames.of(tag.split('-')[0]!) !== undefined
  return isLanguage ? tag : undefined
}

function namespaceFiles (folder: string, namespace: string): string[] {
  const names = readdirSync(folder).filter((name) => name.toLowerCase() === `${namespace.toLowerCase()}.json`)
  return names.sort().map((name) => join(folder, name))
}
