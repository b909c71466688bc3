// A directory of message files.
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { SetupError } from '../../setup-error'
import { createBundles, type Bundle, type Loading } from './bundle'
import { readJson } from './json'
import { localeIn } from './names'
import { readProperties } from './properties'
import { listDirectory } from './read'

interface MessageFile {
  readonly locale: string
  readonly path: string
}

export function readDirectory (location: string | URL, loading: Loading): Map<string, Bundle> {
  const { namespace, defaultLocale, faults } = loading
  const { directory, names } = listDirectory(location, 'messages')
  const all = names.flatMap((name) => filesAt(directory, name, `${namespace.toLowerCase()}.`))
  const files = all.filter(({ path }) => !isYaml(path))
  const baseName = names.findLast((name) => name.toLowerCase() === 'messages.properties')
  if (files.length === 0 && baseName === undefined) {
    const yaml = all[0]?.path ?? names.find(isYaml)
    const aside = yaml === undefined ? '' : `; YAML, as in ${yaml}, is not read, so convert it to JSON`
    const examples = `en.json, en/${namespace}.json or messages.properties`
    throw new SetupError(`${directory} has no message file, such as ${examples}${aside}`)
  }

  const { byLocale, add } = createBundles(faults)
  const isAlone = files.length + Number(baseName !== undefined) === 1
  for (const { locale, path } of loading.needed(files)) {
    add(locale, /\.json$/i.test(path) ? readJson(path, faults) : readProperties(path, locale, !isAlone, faults))
  }
  if (baseName === undefined) return byLocale

  const base = createBundles(faults)
  base.add(defaultLocale, readProperties(join(directory, baseName), defaultLocale, !isAlone, faults))
  // As in Spring, a file that names the default language overrides the base bundle.
  const overriding = byLocale.get(defaultLocale) ?? []
  return byLocale.set(defaultLocale, new Map([...base.byLocale.get(defaultLocale)!, ...overriding]))
}

const isYaml = (name: string): boolean => /\.ya?ml$/i.test(name)

/** `stem` is how the name of a file starts in the folder of a language. */
function filesAt (directory: string, name: string, stem: string): MessageFile[] {
  const path = join(directory, name)
  const ofFile = localeIn(name, /^(.+)\.json$/i) ?? localeIn(name, /^messages_(.+)\.properties$/i)
  if (ofFile !== undefined) return [{ locale: ofFile, path }]
  const locale = localeIn(name, /^(.+)$/)
  if (locale === undefined || !statSync(path).isDirectory()) return []
  const wanted = ['json', 'yml', 'yaml'].map((extension) => stem + extension)
  const inside = readdirSync(path).filter((file) => wanted.includes(file.toLowerCase()))
  return inside.sort().map((file) => ({ locale, path: join(path, file) }))
}
