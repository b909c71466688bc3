// A `.properties` bundle that is named by its base file. Beside its texts, it can map errors.
import { statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { BundleMapping } from '../../../types/internal'
import { isErrorStatus, MULTIPLE_ERRORS, VALIDATION_FAILED } from '../../codes'
import { SetupError } from '../../setup-error'
import { createBundles, overlay, type Bundle, type PlacedText, type SourceContent } from './bundle'
import { localeIn } from './names'
import { readProperties } from './properties'
import { filePathOf, listDirectory } from './read'

const EXTENSION = '.properties'
const mappingKey = /^(status|code|title|detail)\.(.+)$/s

export function isBaseFile (location: string | URL): boolean {
  if (!String(location).toLowerCase().endsWith(EXTENSION)) return false
  return statSync(filePathOf(location), { throwIfNoEntry: false })?.isDirectory() !== true
}

export function readBaseFile (location: string | URL, defaultLocale: string): SourceContent {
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

  const bundles = createBundles()
  const base = createBundles()
  const baseTexts = baseName === undefined
    ? []
    : readProperties(join(directory, baseName), defaultLocale, siblings.length > 0)
  base.add(defaultLocale, baseTexts)
  const baseBundle = base.byLocale.get(defaultLocale)!
  const allTexts = [...baseTexts]
  for (const { locale, path } of siblings) {
    const texts = readProperties(path, locale, locale === defaultLocale && baseTexts.length > 0)
    for (const text of texts) checkSibling(text, baseBundle)
    bundles.add(locale, texts)
    allTexts.push(...texts)
  }

  const byLocale = new Map([...bundles.byLocale].map(([locale, bundle]) => [locale, withMessageKeys(bundle)]))
  byLocale.set(defaultLocale, overlay(withMessageKeys(baseBundle), byLocale.get(defaultLocale)))
  return { byLocale, mappings: mappingsOf(allTexts) }
}

/** A translator's copy of the base file may repeat what it says. */
function checkSibling ({ key, text, place }: PlacedText, base: Bundle): void {
  const isForBase = /^(status|code)\../s.test(key)
  if (isForBase && base.get(key)?.trim() !== text.trim()) {
    throw new SetupError(`${place()}: '${key}' is the same in every language, and must stand in the base file`)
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

function mappingsOf (texts: readonly PlacedText[]): Map<string, BundleMapping> {
  const mappings = new Map<string, BundleMapping>()
  for (const text of texts) {
    const [, kind, name] = mappingKey.exec(text.key) ?? []
    if (name !== undefined) mappings.set(name, { ...mappings.get(name), ...mappingIn(kind!, text) })
  }
  return mappings
}

function mappingIn (kind: string, { key, text, place }: PlacedText): BundleMapping {
  const value = text.trim()
  if (kind === 'status') {
    if (/^\d{3}$/.test(value) && isErrorStatus(Number(value))) return { status: Number(value) }
    throw new SetupError(`${place()}: '${key}' must be a status from 400 to 599, got '${value}'`)
  }
  if (kind !== 'code') return {}
  if (key === `code.${VALIDATION_FAILED}` || key === `code.${MULTIPLE_ERRORS}`) {
    throw new SetupError(`${place()}: '${key}' cannot change a code that only heads a problem`)
  }
  if (/^\S+$/.test(value)) return { code: value }
  throw new SetupError(`${place()}: '${key}' must be a code without spaces, got '${value}'`)
}
