// What the plugin tells the app's developers. docs/troubleshooting.md has each code.
import type { FastifyBaseLogger } from 'fastify'
import type { LogLevel } from '../types'
import { logSafely } from './callbacks'

export interface Notice {
  /** What follows `FST_CODED_ERRORS_`. */
  readonly code:
    | 'AJV' | 'CRASH' | 'DEBUG' | 'FALSE_REFUSAL' | 'HANDLERS' | 'MESSAGES' | 'PLACEHOLDER' | 'UNDECLARED' | 'VALIDATOR'
  readonly text: string
  readonly detail?: string
}

/** To the log, or else where Fastify's own warnings go. */
export function warn (logger: FastifyBaseLogger, notice: Notice, members: object = {}): void {
  if (drops(logger, 'warn')) emitNotice(notice)
  else logNotice(logger, notice, members)
}

export function logNotice (logger: FastifyBaseLogger, notice: Notice, members: object): void {
  const line = { warning: `FST_CODED_ERRORS_${notice.code}`, ...members }
  logSafely(logger, 'warn', line, `fastify-coded-errors: ${notice.text}`)
}

export function emitNotice ({ code, text, detail }: Notice): void {
  const options = { type: 'FastifyWarning', code: `FST_CODED_ERRORS_${code}`, detail }
  process.emitWarning(`fastify-coded-errors: ${text}`, options)
}

const emptiness = new WeakMap<object, boolean>()

/** pino puts an empty function in the place of each level that is off. So does Fastify, when it has no logger. */
export function drops (logger: FastifyBaseLogger, level: LogLevel): boolean {
  const write: unknown = logger[level]
  if (typeof write !== 'function') return true
  if (!emptiness.has(write)) emptiness.set(write, /^function[\w$ ]*\(\)\s*\{\s*\}$/.test(String(write)))
  return emptiness.get(write)!
}
