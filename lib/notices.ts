// What the plugin tells the app's developers. docs/troubleshooting.md has each code.
import type { FastifyBaseLogger } from 'fastify'

export interface Notice {
  /** What follows `FST_CODED_ERRORS_`. */
  readonly code: 'AJV' | 'CRASH' | 'DEBUG' | 'HANDLERS' | 'MESSAGES' | 'PLACEHOLDER' | 'VALIDATOR'
  readonly text: string
  readonly detail?: string
}

export function emitNotice ({ code, text, detail }: Notice): void {
  const options = { type: 'FastifyWarning', code: `FST_CODED_ERRORS_${code}`, detail }
  process.emitWarning(`fastify-coded-errors: ${text}`, options)
}

export function warn (logger: FastifyBaseLogger, notice: Notice): void {
  logger.warn(`fastify-coded-errors: ${notice.text}`)
}
