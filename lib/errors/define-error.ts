// The classes that stand for one code each.
import type { Args, OutputOf, StandardSchema } from '../../types'
import type { DeclaredArguments } from '../codes'
import { parseTemplate } from '../template'
import { kTemplate } from '../thrown/coded'
import { isObject } from '../unknown'
import { jsonSchemaOf } from '../validation/validators'
import { CodedError, type ThrowOptions } from './coded-error'
import { checkMapping, checkMembers, checkObject, kMapping, type ClassMapping, type FixedMembers } from './mapping'
import { fillMessage } from './message'

export interface ErrorDefinition<Code extends string = string, Status extends number | undefined = number>
  extends FixedMembers {
  /** What clients switch on, and the key of the message. */
  code: Code
  /** @default 400 */
  status?: Status | undefined
  /** The text to use when no message file has one. It may hold `{name}` and `{0}`. */
  message?: string | undefined
  /** Whether to capture a stack. By default only a 5xx does. */
  stack?: boolean | undefined
}

type ConstructorArgs<A> = [keyof A] extends [never]
  ? [options?: ThrowOptions]
  : Partial<A> extends A ? [args?: A, options?: ThrowOptions] : [args: A, options?: ThrowOptions]

export interface DefinedError<
  A extends Args = Record<never, never>,
  Code extends string = string,
  Status extends number = number
> {
  new (...args: ConstructorArgs<A>): CodedError<A> & { readonly code: Code, readonly status: Status }
  readonly code: Code
  readonly status: Status
}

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
  checkMembers('defineError', definition, ['code', 'status', 'args', 'message', 'stack'])
  const { code, status = 400, message, args = [] } = definition
  checkMapping('defineError', code, status, message)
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

export function defineClass<A extends Args> (
  name: string,
  definition: ErrorDefinition,
  names: DeclaredArguments
): DefinedError<A> {
  const { code, status = 400, message, stack } = definition
  const { args, optional, types } = names
  const template = message === undefined || message === code ? undefined : parseTemplate(message)

  class Defined extends CodedError {
    static readonly code = code
    static readonly status = status

    constructor (first?: Args, second?: ThrowOptions) {
      checkObject(name, names.args.length === 0 ? 'the options' : 'the arguments', first ?? {})
      checkObject(name, 'the options', second ?? {})
      const given: ThrowOptions = (names.args.length === 0 ? first : second) ?? {}
      const { cause, field, in: part, headers, extensions } = given
      const values = pick(first, names)
      const filled = template && fillMessage(template, values)
      super(code, { status, message: filled, stack, args: values, cause, field, in: part, headers, extensions })
    }
  }

  const mapping: ClassMapping = { ...definition, status, args, optional, types }
  Object.defineProperty(Defined, 'name', { value: name })
  Object.defineProperties(Defined.prototype, {
    [kMapping]: { value: mapping },
    [kTemplate]: { value: template },
    name: { value: name, writable: true, configurable: true }
  })
  return Defined as unknown as DefinedError<A>
}

/** An absent argument is null, to keep the positions after it; optional ones at the end are left out. */
function pick (given: Args | undefined, { args: names, optional }: DeclaredArguments): Args {
  const last = names.findLastIndex((name) => given?.[name] !== undefined || optional?.includes(name) !== true)
  const args: Args = {}
  for (const name of names.slice(0, last + 1)) args[name] = given?.[name] ?? null
  return args
}

/** An instance that is only handed on. Error's constructor is slow even without a stack, and is left out. */
export function unthrown<A extends Args> ({ prototype, name, code, status }: DefinedError<A>, args: A): Error {
  const error = Object.create(prototype)
  error.stack = `${name}: ${code}`
  error.message = code
  error.code = code
  error.status = status
  error.statusCode = status
  error.args = args
  return error
}

export function pascalCase (text: string): string {
  return text.replace(/(?:^|[^\p{L}\p{N}]+)(.?)/gu, (_, first: string) => first.toUpperCase())
}
