// The languages on offer, kept up to date with the app's texts.
import type { BundleMapping } from '../../types/internal'
import type { Settings } from '../options'
import { createEngine, type Engine } from './engine'
import { modernTag, requireTag } from './language-tag'
import { openStore } from './load/store'
import { createOffer, type Offer } from './offer'

export interface Languages {
  readonly defaultLocale: string
  readonly engine: Engine
  readonly mappings: ReadonlyMap<string, BundleMapping>
  offer (): Offer
  close (): void
}

export async function loadLanguages (settings: Settings): Promise<Languages> {
  const defaultLocale = modernTag(requireTag(settings.defaultLocale, 'defaultLocale'))
  const listed = settings.locales?.map((tag) => modernTag(requireTag(tag, 'locales')))
  const store = await openStore(settings, [defaultLocale, ...listed ?? []])
  let offer: Offer | undefined = createOffer(store, defaultLocale, listed)
  return {
    defaultLocale,
    mappings: store.mappings,
    engine: createEngine(store, settings.namespace),
    offer: () => (offer ??= createOffer(store, defaultLocale, listed)),
    close: store.watch(() => { offer = undefined })
  }
}
