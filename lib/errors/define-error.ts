import type { Args, OutputOf, StandardSchema } from '../../types'
import type { DeclaredArguments } from '../../types/internal'
import { isObject } from '../unknown'
import { jsonSchemaOf } from '../validation/libraries'
import { defineClass, pascalCase, type DefinedError, type ErrorDefinition } from './define-class'
import { checkMapping } from './mapping'

/** It is typed by shape, because TypeBox's `import` and `require` types do not mix. */
interface TypeBoxObject {
  type: 'object'
  properties: object
  required?: readonly string[] | undefined
}

type ArgsSchema = (TypeBoxObject & ({ static: unknown } | { '~kind': string })) | StandardSchema<object | undefined>
type ArgsFrom<Schema> = Extract<OutputOf<Schema>, Args>

/**
 * Defines an error class. An object schema for `args`, of TypeBox, Zod or the like, types the arguments.
 *
 * @example
 * const Taken = defineError({ code: 'user.already_exists', status: 409, args: ['username'] })
 * throw new Taken({ username: 'kim' })
 */
export function defineError<Schema extends ArgsSchema, Code extends string = string> (
  definition: ErrorDefinition<Code, undefined> & { args: Schema }
): DefinedError<ArgsFrom<Schema>, Code, 400>
export function defineError<const Name extends string = never, Code extends string = string> (
  definition: ErrorDefinition<Code, undefined> & { args?: readonly Name[] }
): DefinedError<Record<Name, unknown>, Code, 400>
export function defineError<Schema extends ArgsSchema, Code extends string = string, Status extends number = number> (
  definition: ErrorDefinition<Code, Status> & { args: Schema }
): DefinedError<ArgsFrom<Schema>, Code, Status>
export function defineError<
  const Name extends string = never,
  Code extends string = string,
  Status extends number = number
> (
  definition: ErrorDefinition<Code, Status> & { args?: readonly Name[] }
): DefinedError<Record<Name, unknown>, Code, Status>
export function defineError (definition: ErrorDefinition & { args?: readonly string[] | ArgsSchema }): unknown {
  const { code, status = 400, message, description = '', args = [] } = definition
  checkMapping('defineError', code, status, message)
  if (typeof description !== 'string') throw new TypeError(`defineError: the description of '${code}' must be a string`)
  return defineClass(pascalCase(code), definition, argumentsOf(args, code))
}

function argumentsOf (given: readonly string[] | ArgsSchema, code: string): DeclaredArguments {
  const isListOfNames = Array.isArray(given) && given.every((name) => typeof name === 'string')
  if (isListOfNames && new Set(given).size === given.length) return { args: given }

  const { properties, required = [] } = (jsonSchemaOf(given) ?? {}) as Partial<TypeBoxObject>
  if (!isObject(properties)) {
    const forms = 'a list of distinct names or a TypeBox object, or an object schema of Zod or the like'
    throw new TypeError(`defineError: the args of '${code}' must be ${forms}`)
  }
  const args = Object.keys(properties)
  return { args, optional: args.filter((name) => !required.includes(name)), types: properties }
}
