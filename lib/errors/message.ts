// The `message` of a CodedError is filled in, for logs. The template that it was made of is kept apart, for the reply.
import type { Args } from '../../types'
import type { Template, Thrown } from '../../types/internal'
import { fill, parseTemplate, verbatim } from '../template'
import { isObject } from '../unknown'

export interface WrittenMessage {
  readonly template: Template
  readonly filled: string
}

/** It has `null` where the error was made without a message. An older installed copy's errors lack it. */
export const kWritten = Symbol.for('fastify-coded-errors.written')

const printed = (value: unknown): string => isObject(value) ? JSON.stringify(value) : String(value)

export function writeMessage (source: string, args: Args): WrittenMessage {
  const template = parseTemplate(source)
  const get = (name: string): unknown => {
    if (Object.hasOwn(args, name)) return args[name]
    return /^\d+$/.test(name) ? Object.values(args)[Number(name)] : undefined
  }
  const print = (value: unknown): string => {
    if (value instanceof Date) return value.toJSON()
    return Array.isArray(value) ? value.map(printed).join(', ') : printed(value)
  }
  try {
    return { template, filled: fill(template, { get, isVital: () => false }, print)! }
  } catch {
    // An argument that cannot be printed is logged when the reply is made.
    return { template, filled: source }
  }
}

/** The template that a CodedError is sent with. A 5xx keeps to its own, since what is added on the way is for logs. */
export function templateOfCoded (error: Thrown, status: number): Template | undefined {
  const written = error[kWritten] as WrittenMessage | null | undefined
  const isUnchanged = error.message === written?.filled
  if (isUnchanged || (written !== undefined && status >= 500)) return written?.template
  return error.message === error.code ? undefined : templateAbout(error, error.message as string)
}

/** Whether a template is the one that an error was made with, and has this source. */
export function isWrittenWith (error: Error, template: Template, source: string | undefined): boolean {
  return template.source === source && template === Reflect.get(error, kWritten)?.template
}

/** Reads a message that may have been made of an error's own. What was filled in there stays as it is. */
export function templateAbout (error: unknown, source: string): Template {
  const written = isObject(error) ? error[kWritten] as WrittenMessage | null | undefined : undefined
  if (!written || written.filled === written.template.source) return parseTemplate(source)

  const around = written.filled === '' ? [source] : source.split(written.filled)
  // The filled text was changed, so nothing tells any more which of its braces an argument has brought.
  const mayHoldValue = around.length === 1 && sharesBraces(source, written.filled)
  if (mayHoldValue) return verbatim(source)!
  const parts = around.flatMap((piece, index) => {
    return [...(index === 0 ? [] : written.template.parts), ...parseTemplate(piece).parts]
  })
  return { source, parts }
}

function sharesBraces (source: string, filled: string): boolean {
  const lowerCase = source.toLowerCase()
  return filled.toLowerCase().match(/\\[{}]|\{[^{}]+\}/g)?.some((piece) => lowerCase.includes(piece)) === true
}
