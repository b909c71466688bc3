// A directory of message files.
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { SetupError } from '../../setup-error'
import { createBundles, type Bundle } from './bundle'
import { readJson } from './json'
import { localeIn } from './names'
import { readProperties } from './properties'
import { listDirectory } from './read'

export function readDirectory (location: string | URL, namespace: string, defaultLocale: string): Map<string, Bundle> {
  const { directory, names } = listDirectory(location, 'messages')
  const bundles = createBundles()
  const base = createBundles()
  let baseFile: string | undefined

  for (const name of names) {
    const path = join(directory, name)
    const jsonLocale = localeIn(name, /^(.+)\.json$/i)
    const propertiesLocale = localeIn(name, /^messages_(.+)\.properties$/i)
    const folderLocale = localeIn(name, /^(.+)$/)

    if (jsonLocale !== undefined) {
      bundles.add(jsonLocale, readJson(path))
    } else if (propertiesLocale !== undefined) {
      const mayBeEmpty = propertiesLocale === defaultLocale && names.some(isBaseName)
      bundles.add(propertiesLocale, readProperties(path, propertiesLocale, mayBeEmpty))
    } else if (isBaseName(name)) {
      baseFile = path
    } else if (folderLocale !== undefined && statSync(path).isDirectory()) {
      for (const file of namespaceFiles(path, namespace)) bundles.add(folderLocale, readJson(file))
    }
  }

  const { byLocale } = bundles
  if (baseFile !== undefined) {
    const hasOthers = [...byLocale.values()].some((bundle) => bundle.size > 0)
    base.add(defaultLocale, readProperties(baseFile, defaultLocale, hasOthers))
    // As in Spring, a file that names the default language overrides the base bundle.
    byLocale.set(defaultLocale, new Map([...base.byLocale.get(defaultLocale)!, ...byLocale.get(defaultLocale) ?? []]))
  }
  if (byLocale.size === 0) {
    const examples = `en.json, en/${namespace}.json or messages.properties`
    throw new SetupError(`${directory} has no message file, such as ${examples}`)
  }
  return byLocale
}

function isBaseName (name: string): boolean {
  return name.toLowerCase() === 'messages.properties'
}

function namespaceFiles (folder: string, namespace: string): string[] {
  const names = readdirSync(folder).filter((name) => name.toLowerCase() === `${namespace.toLowerCase()}.json`)
  return names.sort().map((name) => join(folder, name))
}
