// The one place that reads Fastify's private state. Nothing public shows a validator factory, a schema error
// formatter or AJV options that were given to the constructor, and all three must keep working.
import type { FastifyInstance } from 'fastify'

export type Compiler = (route: { schema: unknown, method?: string, url?: string, httpPart?: string }) => unknown
export type BuildValidator = (schemas: unknown, options: { plugins?: unknown[] }) => Compiler

export interface Internals {
  buildValidator: BuildValidator
  hasFormatter: boolean
  /** The options of the constructor. */
  options: { ajv: object } & Record<symbol, unknown>
}

/** Gives `undefined` if a release of Fastify has moved them; the plugin then does without. */
export function readInternals (app: FastifyInstance): Internals | undefined {
  const symbols = Object.getOwnPropertySymbols(rootOf(app))
  const read = (name: string): unknown => Reflect.get(app, symbols.find(({ description }) => description === `fastify.${name}`) ?? name)

  const controller = read('schemaController') as { getValidatorBuilder?: () => BuildValidator } | undefined
  const options = read('options') as Internals['options'] | undefined
  const buildValidator = controller?.getValidatorBuilder?.()
  return buildValidator && options && { buildValidator, options, hasFormatter: read('schemaErrorFormatter') !== null }
}

/** A scope inherits from its parent. */
export function parentOf (app: FastifyInstance): FastifyInstance | undefined {
  return Object.hasOwn(app, 'server') ? undefined : Object.getPrototypeOf(app)
}

function rootOf (app: FastifyInstance): FastifyInstance {
  const parent = parentOf(app)
  return parent === undefined ? app : rootOf(parent)
}
