// A `.properties` bundle that is named by its base file. Beside its texts, it can map errors.
import { statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { BundleMapping } from '../../../types/internal'
import { isErrorStatus, MULTIPLE_ERRORS, VALIDATION_FAILED } from '../../codes'
import { SetupError } from '../../setup-error'
import { createBundles, overlay, type Bundle, type PlacedText, type Loading, type SourceContent } from './bundle'
import type { Faults } from './faults'
import { localeIn } from './names'
import { readProperties } from './properties'
import { filePathOf, listDirectory } from './read'

const EXTENSION = '.properties'
const mappingKey = /^(status|code|title|detail)\.(.+)$/s

export function isBaseFile (location: string | URL): boolean {
  if (!String(location).toLowerCase().endsWith(EXTENSION)) return false
  return statSync(filePathOf(location), { throwIfNoEntry: false })?.isDirectory() !== true
}

export function readBaseFile (location: string | URL, { defaultLocale, faults, needed }: Loading): SourceContent {
  const file = filePathOf(location)
  const { directory, names } = listDirectory(dirname(file), 'messages')
  const stem = basename(file).slice(0, -EXTENSION.length)
  const siblings = names.flatMap((name) => {
    const isSibling = name.toLowerCase().startsWith(`${stem.toLowerCase()}_`)
    const locale = isSibling ? localeIn(name.slice(stem.length), /^_(.+)\.properties$/i) : undefined
    return locale === undefined ? [] : { locale, path: join(directory, name) }
  })
  const baseName = names.find((name) => name === basename(file)) ??
    names.find((name) => name.toLowerCase() === basename(file).toLowerCase())
  if (baseName === undefined && siblings.length === 0) {
    throw new SetupError(`option 'messages': neither ${file} nor a sibling such as ${stem}_en${EXTENSION} exists`)
  }

  const bundles = createBundles(faults)
  const base = createBundles(faults)
  const baseTexts = baseName === undefined
    ? []
    : readProperties(join(directory, baseName), defaultLocale, siblings.length > 0, faults)
  base.add(defaultLocale, baseTexts)
  const baseBundle = base.byLocale.get(defaultLocale)!
  const mappings = mappingsOf(baseTexts, faults)
  for (const { locale, path } of needed(siblings)) {
    const texts = readProperties(path, locale, baseName !== undefined || siblings.length > 1, faults)
    for (const text of texts) checkSibling(text, baseBundle, faults)
    bundles.add(locale, texts)
    for (const name of mappedNames(texts)) mappings.set(name, mappings.get(name) ?? {})
  }

  const byLocale = new Map([...bundles.byLocale].map(([locale, bundle]) => [locale, withMessageKeys(bundle)]))
  byLocale.set(defaultLocale, overlay(withMessageKeys(baseBundle), byLocale.get(defaultLocale)))
  return { byLocale, mappings }
}

/** A translator's copy of the base file may repeat what it says. */
function checkSibling ({ key, text, place }: PlacedText, base: Bundle, faults: Faults): void {
  const isForBase = /^(status|code)\../s.test(key)
  if (isForBase && base.get(key)?.trim() !== text.trim()) {
    faults.add(() => `${place()}: '${key}' is the same in every language, and must stand in the base file`)
  }
}

/** `detail.X` is the message `X`, and `title.X` is `titles.X`. */
function withMessageKeys (bundle: Bundle): Bundle {
  const renamed: Bundle = new Map()
  for (const [key, text] of bundle) {
    const [, kind, name] = mappingKey.exec(key) ?? []
    if (kind === 'detail') renamed.set(name!, text)
    if (kind === 'title') renamed.set(`titles.${name}`, text)
  }
  return overlay(bundle, renamed)
}

function mappedNames (texts: readonly PlacedText[]): string[] {
  return texts.flatMap(({ key }) => mappingKey.exec(key)?.[2] ?? [])
}

function mappingsOf (texts: readonly PlacedText[], faults: Faults): Map<string, BundleMapping> {
  const mappings = new Map<string, BundleMapping>()
  for (const { key, text, place } of texts) {
    const [, kind, name] = mappingKey.exec(key) ?? []
    if (name === undefined) continue
    const mapping = mappingIn(kind!, name, text.trim())
    if (typeof mapping === 'string') faults.add(() => `${place()}: '${key}' ${mapping}`)
    else mappings.set(name, { ...mappings.get(name), ...mapping })
  }
  return mappings
}

/** A text says what is wrong with the value. */
function mappingIn (kind: string, name: string, value: string): BundleMapping | string {
  if (kind === 'status') {
    const isStatus = /^\d{3}$/.test(value) && isErrorStatus(Number(value))
    return isStatus ? { status: Number(value) } : `must be a status from 400 to 599, got '${value}'`
  }
  if (kind !== 'code') return {}
  if (name === VALIDATION_FAILED || name === MULTIPLE_ERRORS) return 'cannot change a code that only heads a problem'
  return /^\S+$/.test(value) ? { code: value } : `must be a code without spaces, got '${value}'`
}
