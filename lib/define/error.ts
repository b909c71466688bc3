import type { Args, OutputOf, StandardSchema } from '../../types'
import {
  defineClass, pascalCase, type ArgumentNames, type DefinedError, type ErrorDefinition
} from '../errors/define-error'
import { checkMapping } from '../errors/mapping'
import { isObject } from '../guard/is-object'
import { jsonSchemaOf } from '../validation/adapters'

/** It is typed by shape, because TypeBox's `import` and `require` types do not mix. */
interface TypeBoxObject {
  type: 'object'
  properties: object
  required?: readonly string[] | undefined
  static: unknown
}

type ArgsSchema = TypeBoxObject | StandardSchema<object | undefined>

/**
 * Defines an error class. An object schema for `args`, of TypeBox, Zod or the like, types the arguments.
 *
 * @example
 * const Taken = defineError({ code: 'user.already_exists', status: 409, args: ['username'] })
 * throw new Taken({ username: 'kim' })
 */
export function defineError<Schema extends ArgsSchema> (
  definition: ErrorDefinition & { args: Schema }
): DefinedError<Extract<OutputOf<Schema>, Args>>
export function defineError<const Name extends string = never> (
  definition: ErrorDefinition & { args?: readonly Name[] }
): DefinedError<Record<Name, unknown>>
export function defineError (definition: ErrorDefinition & { args?: readonly string[] | ArgsSchema }): unknown {
  const { code, status = 400, message, args = [] } = definition
  checkMapping('defineError', code, status, message)
  return defineClass(pascalCase(code), definition, namesOf(args, code))
}

function namesOf (given: readonly string[] | ArgsSchema, code: string): ArgumentNames {
  const isListOfNames = Array.isArray(given) && given.every((name) => typeof name === 'string')
  if (isListOfNames && new Set(given).size === given.length) return { args: given }

  const { properties, required = [] } = (jsonSchemaOf(given) ?? {}) as Partial<TypeBoxObject>
  if (!isObject(properties)) {
    const forms = 'a list of distinct names or a TypeBox object, or an object schema of Zod or the like'
    throw new TypeError(`defineError: the args of '${code}' must be ${forms}`)
  }
  const args = Object.keys(properties)
  return { args, optional: args.filter((name) => !required.includes(name)) }
}
