// Where nobody reads the error itself, a reply of one entry is a text with holes, which is made on first use.
// Nothing here comes from a request, and a reload of the texts starts afresh.
import type { Args } from '../../types'
import type { EntryDraft, ErrorContext, ReplyDraft } from '../../types/internal'
import type { Translator } from '../messages/translator'
import type { Settings } from '../options'
import { fill, parseTemplate } from '../template'
import { attempt, isSameList } from '../unknown'
import type { Build } from './build'
import { escapeJson } from './formats/errors'
import { contentLanguage } from './http-error'

export interface PreparedBody {
  readonly body: string
  /** `Content-Language` */
  readonly locale: string
}

type Prepare = (draft: ReplyDraft, locale: string, context: ErrorContext) => PreparedBody | undefined

/** What an entry must have to get a form. There is none where its values could change more than the holes. */
interface PreparedReply extends Pick<EntryDraft, 'formerCode'> {
  readonly status: number
  readonly source: string | undefined
  readonly names: readonly string[]
  readonly form: Form | undefined
}

interface Form {
  /** Texts, with the name of an argument between each two. */
  readonly pieces: readonly string[]
  readonly locale: string
}

// These are for an app that makes up codes as it runs.
const MAX_CODES = 2000
const MAX_REPLIES_OF_CODE = 8

const hole = /\uFDD2(\w+)\uFDD3/
// The types in `expected` are translated.
const isPlainName = (name: string): boolean => /^\w+$/.test(name) && name !== 'expected'

/** Gives the body that `build` and the format would give. A property test holds the two equal. */
export function createPrepare (settings: Settings, translator: Translator, build: Build): Prepare | undefined {
  const { formats, exposeArguments, fingerprint, debug, guidance, extend } = settings
  const hasMore = exposeArguments !== 'never' || fingerprint || debug || guidance || extend
  if (formats.length > 1 || formats[0] !== 'errors' || hasMore || translator.hasPlugins) return undefined
  const byTexts = new WeakMap<object, Map<string, PreparedReply[]>>()

  /** The reply is built once with a mark for each value, and must then read as its template does. */
  function formOf ({ status, entries }: ReplyDraft, locale: string, { logger }: ErrorContext): Form | undefined {
    const names = Object.keys(entries[0]!.args)
    if (!names.every(isPlainName)) return undefined
    const args = Object.fromEntries(names.map((name) => [name, `\uFDD2${name}\uFDD3`]))
    const entry = { ...entries[0]!, args }
    const built = build({ status, entries: [entry] }, {}, locale, { logger })
    const template = translator.template(entry, status, locale)
    const get = (name: string): unknown => names.includes(name) ? args[name] : undefined
    const text = fill(parseTemplate(template.text), { get, isVital: () => true }, String)
    const isPlain = text === built.errors[0]!.message && Object.keys(built.headers).length === 0
    return isPlain ? { pieces: JSON.stringify(built).split(hole), locale: contentLanguage(built) } : undefined
  }

  function find (draft: ReplyDraft, locale: string, context: ErrorContext): Form | undefined {
    const { status, entries } = draft
    const { code, formerCode, template, args } = entries[0]!
    const texts = translator.languageOf(locale)
    const byCode = byTexts.get(texts) ?? new Map<string, PreparedReply[]>()
    const replies = byCode.get(code) ?? []
    const names = Object.keys(args)
    const known = replies.find((one) => {
      return one.status === status && one.formerCode === formerCode && one.source === template?.source &&
        isSameList(one.names, names)
    })
    if (known !== undefined || replies.length === MAX_REPLIES_OF_CODE || byCode.size === MAX_CODES) return known?.form

    const form = formOf(draft, locale, context)
    const reply = { status, formerCode, source: template?.source, names, form }
    byTexts.set(texts, byCode.set(code, [...replies, reply]))
    return form
  }

  // The app may have put anything into the arguments, and `build` knows how to tell it so.
  return (draft, locale, context) => attempt(() => {
    const entry = draft.entries[0]!
    const form = isOrdinary(draft, entry) ? find(draft, locale, context) : undefined
    return form && filled(form, entry.args)
  })
}

function isOrdinary ({ entries, headers, truncated }: ReplyDraft, entry: EntryDraft): boolean {
  const { violation, field, extensions, mappingKey, constraints, builtInKeys, template, args } = entry
  const more = headers ?? violation ?? field ?? entry.in ?? extensions ?? mappingKey ?? constraints ?? builtInKeys
  if (entries.length > 1 || more !== undefined || truncated || entry.status !== undefined) return false
  const values = Object.values(args)
  return entry.isAsDefined === true ? values.every(isText) : template === undefined && values.length === 0
}

// A message that came out empty would give way to another text.
const isText = (value: unknown): boolean => typeof value === 'string' && value !== ''

function filled ({ pieces, locale }: Form, args: Args): PreparedBody {
  let body = pieces[0]!
  for (let index = 1; index < pieces.length; index += 2) {
    body += escapeJson(args[pieces[index]!] as string) + pieces[index + 1]!
  }
  return { body, locale }
}
