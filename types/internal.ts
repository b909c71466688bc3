// The data that the stages hand to one another. None of it is public, and no stage changes what it is given.
import type { FastifyBaseLogger, FastifyRequest } from 'fastify'
import type { DeclaredArguments } from '../lib/codes'
import type { Args, ErrorEntry } from './index'

/** A thrown object, of which nothing is known yet. */
export type Thrown = Readonly<Record<PropertyKey, unknown>>

declare const kGranted: unique symbol

/** What a client may see. Only thrown/gate.ts and the gate for violations make one of these. */
export type Granted<Value> = Value & { readonly [kGranted]: true }

/** What the plugin knows of the place where an error happened. */
export interface ErrorContext {
  readonly logger: FastifyBaseLogger
  readonly request?: FastifyRequest
  /** The language that the caller asked for, which goes before the request's. */
  readonly locale?: string
  /** The `config.labels` of a route, where there is no request to tell it. */
  readonly labels?: string
  /** What the app had given the reply when the error reached the plugin. */
  readonly replyStatus?: number
  readonly replyHeaders?: Readonly<Record<string, unknown>>
  /** A broken connection shows on the socket and in the route, and only one of them is observed. */
  readonly isSecondEvent?: boolean
  /** The verdicts on the parts of the request that Fastify never came to, where they had to be awaited. */
  readonly laterVerdicts?: ReadonlyMap<string, Verdict>
  /** For a member of an aggregate: how deep it is, and what became of each aggregate so far. */
  readonly aggregates?: { readonly depth: number, readonly drafts: Map<Thrown, ReplyDraft | undefined> }
}

/** `failure` is what a validator gave: a list of errors, or an error. `fault` is what it threw. */
export type Verdict =
  | { readonly state: 'passed' }
  | { readonly state: 'failed', readonly failure: unknown }
  | { readonly state: 'crashed', readonly fault: unknown }
  | { readonly state: 'pending' }

/** What the `status.` and `code.` keys of a bundle say of an error's class name, `name` or `code`. */
export interface BundleMapping {
  readonly status?: number
  readonly code?: string
}

/** A text with placeholders. It is no string, and a string is never searched for placeholders. */
export interface Template {
  readonly source: string
  readonly parts: ReadonlyArray<string | Placeholder>
}

export interface Placeholder {
  readonly name: string
  readonly written: string
  /** How a list is joined there. */
  readonly list?: Intl.ListFormatType
}

/** A text, and the language that it is in. */
export interface LocalText {
  readonly text: string
  readonly locale: string
}

/** What a field's label is found by. */
export interface FieldName {
  /** It stands in a sentence where there is no label. */
  readonly field: string
  /** The field without its indices. */
  readonly key: string
  /** For a multipart field: its key as the schema has it, `caption.value`. Message files may use either. */
  readonly schemaKey?: string
  /** Set where it has a key that its schema does not declare: `field` with a `*` for each of those. */
  readonly masked?: string
  /** The label that its schema gives it. */
  readonly title?: string
  /** Set where all of `field` stands in the schema: it has no index, and no key that the client chose. */
  readonly isDeclared?: boolean
}

/** One of the things that a value may be: a phrase under `kinds/`, or a literal with the way to spell it. */
export type Choice =
  | { readonly kind: string, readonly value?: unknown }
  | { readonly literal: unknown, readonly text: string }

/** How a built-in text says a violation. */
export interface Wording {
  /** Of the texts, best first. */
  readonly keys: readonly string[]
  /** What the text shows in place of an argument, or beside them. */
  readonly shown?: Readonly<Args>
  readonly choices?: readonly Choice[]
  /** The phrase under `hint/` that follows the text. */
  readonly hint?: 'suggestion' | 'misspelt' | 'example' | 'also' | 'rows'
  /** Set where the rule is about the field's name, and not its value. */
  readonly isAboutName?: boolean
}

/** What only the entry of a violation has. */
export interface ViolationDetails {
  readonly name: FieldName | undefined
  readonly pointer: string | undefined
  /** The broken limit, which chooses among plural forms. */
  readonly count: number | undefined
  /** The argument that has it, where it is a number that stands in the schema. */
  readonly limit: string | undefined
  /** Groups of properties: what each branch of a union lacks, or what must not be sent together. */
  readonly alternatives: readonly FieldName[][] | undefined
  /** The field that the rule compares with. */
  readonly other: FieldName | undefined
  readonly wording: Wording
  /** Whether the request has the rule's text in it. The client may then have chosen it, and it is no key. */
  readonly quotesRequest?: () => boolean
  /** Set where an earlier entry has the same code and field, so that this one is left out if it reads the same. */
  readonly isTwin?: boolean
}

/** Where the message of an entry may be found, beside its code. */
export interface TextSources {
  /** The code before the app's options had their say. */
  readonly formerCode?: string
  /** The key under which a bundle has mapped the error. */
  readonly mappingKey?: string
  /** Names of the database constraint that was broken. */
  readonly constraints?: readonly string[]
  /** What the app wrote on the error or the schema. */
  readonly template?: Granted<Template>
  /** Keys of built-in texts, best first. */
  readonly builtInKeys?: readonly string[]
  /** That of a member of an aggregate, whose reply may have another. */
  readonly status?: number
}

/** An entry before it has its message. Only the `args` of a violation are known to be plain and bounded. */
export interface EntryDraft extends Omit<ErrorEntry, 'message' | 'doc_url'>, TextSources {
  /** The title that its class was defined with. */
  readonly title?: string
  /** Set where some of the arguments are optional, and the code is not a built-in one. */
  readonly declared?: DeclaredArguments
  /** Set where its template and the names of its arguments are those that its class was defined with. */
  readonly isAsDefined?: boolean
  readonly violation?: ViolationDetails
}

/** A reply before it has a language and a format: what `classify` makes of an error. */
export interface ReplyDraft {
  readonly status: number
  readonly entries: readonly EntryDraft[]
  readonly headers?: Granted<object>
  readonly truncated?: boolean
  /** Those that a store's error is about. */
  readonly columns?: readonly string[]
  /** A foreign error that may be the app's own bug, even where it becomes a 4xx. */
  readonly suspect?: boolean
  /** What a rule has thrown. It is logged in the place of the validator's error. */
  readonly crash?: unknown
  /** The error, where it has a cause or a text that the reply leaves out. */
  readonly untold?: unknown
}

export type TitleSubject = Pick<EntryDraft, 'code' | 'mappingKey' | 'title'>

/** The translated texts that a format needs beside those of the entries. */
export interface Texts {
  title (subject: TitleSubject, status: number, locale: string): LocalText
  phrase (key: string, locale: string): LocalText
}
