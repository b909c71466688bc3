import type { Args } from '../../types'
import { CodedError, type ThrowOptions } from './coded-error'
import { checkMapping, kMapping } from './mapping'

/** A TypeBox object. It is typed by shape, because TypeBox's `import` and `require` types do not mix. */
interface ArgsSchema {
  type: 'object'
  properties: object
  required?: readonly string[] | undefined
  static: unknown
}

export interface ErrorDefinition {
  code: string
  /** @default 400 */
  status?: number
  /** The text to use when no catalogue has one. It may hold `{name}` and `{0}`. */
  message?: string
  /** Whether to capture a stack. By default only a 5xx does. */
  stack?: boolean
}

type ConstructorArgs<A> = [keyof A] extends [never]
  ? [options?: ThrowOptions]
  : Partial<A> extends A ? [args?: A, options?: ThrowOptions] : [args: A, options?: ThrowOptions]

export interface DefinedError<A extends Args = Record<never, never>> {
  new (...args: ConstructorArgs<A>): CodedError<A>
  readonly code: string
  readonly status: number
}

/**
 * Defines an error class. A TypeBox object for `args` types the arguments.
 *
 * @example
 * const Taken = defineError({ code: 'user.already_exists', status: 409, args: ['username'] })
 * throw new Taken({ username: 'kim' })
 */
export function defineError<Schema extends ArgsSchema> (definition: ErrorDefinition & { args: Schema }): DefinedError<Extract<(Schema & { params: [] })['static'], Args>>
export function defineError<const Name extends string = never> (definition: ErrorDefinition & { args?: readonly Name[] }): DefinedError<Record<Name, unknown>>
export function defineError (definition: ErrorDefinition & { args?: readonly string[] | ArgsSchema }): unknown {
  const { code, status = 400, message, args = [] } = definition
  checkMapping('defineError', code, status, message)

  if (Array.isArray(args) && args.every((name) => typeof name === 'string') && new Set(args).size === args.length) {
    return defineClass(pascalCase(code), definition, args, [])
  }
  const { properties, required = [] } = args as ArgsSchema
  if (typeof properties !== 'object') {
    throw new TypeError(`defineError: the args of '${code}' must be a list of distinct names or a TypeBox object`)
  }
  const names = Object.keys(properties)
  return defineClass(pascalCase(code), definition, names, names.filter((name) => !required.includes(name)))
}

export function defineClass<A extends Args> (name: string, definition: ErrorDefinition, names: readonly string[], optional: readonly string[]): DefinedError<A> {
  const { code, status = 400, message, stack } = definition

  // An absent argument is null, to keep the positions after it; optional ones at the end are left out.
  function pick (given: Args | undefined): Args {
    let length = names.length
    while (length > 0 && given?.[names[length - 1]!] === undefined && optional.includes(names[length - 1]!)) length--
    const args: Args = {}
    for (let i = 0; i < length; i++) args[names[i]!] = given?.[names[i]!] ?? null
    return args
  }

  class Defined extends CodedError {
    static readonly code = code
    static readonly status = status

    constructor (first?: Args, second?: ThrowOptions) {
      const { cause, field, headers, extensions }: ThrowOptions = (names.length === 0 ? first : second) ?? {}
      super(code, { status, message, stack, args: pick(first), cause, field, headers, extensions })
    }
  }

  Object.defineProperty(Defined, 'name', { value: name })
  Object.defineProperties(Defined.prototype, {
    [kMapping]: { value: { code, status, message, args: names } },
    name: { value: name, writable: true, configurable: true }
  })
  return Defined as unknown as DefinedError<A>
}

/** An instance that is only handed on. Error's constructor takes a microsecond even without a stack, and is left out. */
export function unthrown<A extends Args> ({ prototype, name, code, status }: DefinedError<A>, args: A): Error {
  const error = Object.create(prototype)
  error.stack = `${name}: ${code}`
  error.message = error.code = code
  error.status = error.statusCode = status
  error.args = args
  return error
}

export function pascalCase (text: string): string {
  return text.replace(/(?:^|[^\p{L}\p{N}]+)(.?)/gu, (_, first: string) => first.toUpperCase())
}
