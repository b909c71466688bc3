// The data that the stages hand to one another. None of it is public.
import type { FastifyRequest } from 'fastify'
import type { Args, RequestPart } from './index'

/** A thrown object, of which nothing is known yet. */
export type Thrown = Record<PropertyKey, unknown>

/** What has been worked out for one kind of draft, so that the next one of that kind can skip the work. */
export interface Memo {
  /** By language. Only a message that does not repeat the client's value is here. */
  messages: WeakMap<object, string>
  /** What the entry takes of a reply, the client's value aside. */
  bytes: number | undefined
}

/** An entry before it has its message. */
export interface Draft {
  code: string
  /** The code before the app's options had their say. */
  formerCode?: string
  args: Args
  /** The app's own template, for when no catalogue has one. */
  template?: string
  /** Like `template`, but shown verbatim. */
  text?: string
  /** Keys of the built-in texts of a violation's rule, best first. */
  builtIn?: readonly string[]
  /** The field without its indices, if it is known already. */
  fieldKey?: string
  /** Names of the database constraint that was broken. */
  constraints?: readonly string[]
  /** Set on a violation: what its templates get beside the arguments. */
  violation?: { count?: number, alternatives?: string[][] }
  field?: string
  pointer?: string
  in?: RequestPart
  extensions?: Record<string, unknown>
  /** Shared by drafts that differ in nothing but their `invalid` argument. Whoever changes more than that drops it. */
  memo?: Memo
}

/** What the handle stage makes of an error. */
export interface Outcome {
  status: number
  drafts: Draft[]
  headers?: unknown
  truncated?: boolean
  /** A foreign error that may be the app's own bug, even where it becomes a 4xx. */
  suspect?: boolean
}

/** Where an error happened. */
export interface Scene {
  request?: FastifyRequest
  /** The status and the `Retry-After` that the reply had when the error reached the plugin. */
  replyStatus?: number
  retryAfter?: unknown
  /** Logs a failure of the app's code on the error path itself. */
  fault (source: string, error: unknown): void
}

/** The translated texts that a format needs beside those of the entries. */
export interface Texts {
  title (code: string, status: number, locale: string): string
  phrase (key: string, locale: string): string
}
