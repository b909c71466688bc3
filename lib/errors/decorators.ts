import type { Args, ErrorClass } from '../../types'
import { checkMapping, checkMembers, kMapping, type FixedMembers } from './mapping'

interface ExposedMember {
  member: string | symbol
  name: string
  order: number
  read (error: object): unknown
}

type MemberContext =
  | ClassFieldDecoratorContext
  | ClassGetterDecoratorContext
  | ClassMethodDecoratorContext
  | ClassAccessorDecoratorContext

/** Fits a member in both the standard and the `experimentalDecorators` mode. */
export interface MemberDecorator {
  (value: unknown, context: MemberContext): void
  (prototype: object, member: string | symbol, descriptor?: PropertyDescriptor): void
}

const kExposed = Symbol.for('fastify-coded-errors.exposed')
type Holder = { [kExposed]?: ExposedMember[] }

// TypeScript gives standard decorators a metadata object only if this symbol exists, and Node lacks it.
// The registered name is the one that Babel and esbuild fall back to.
if (Symbol.metadata === undefined) Reflect.set(Symbol, 'metadata', Symbol.for('Symbol.metadata'))

/**
 * Gives an existing error class, and its subclasses, a code and a status.
 *
 * @example
 * \@ErrorMapping({ code: 'user.already_exists', status: 409 })
 * class UserExists extends Error {}
 */
export function ErrorMapping (
  mapping: FixedMembers & { code: string, status?: number | undefined }
): (target: ErrorClass, context?: ClassDecoratorContext) => void {
  checkMembers('@ErrorMapping', mapping, ['code', 'status'])
  const { code, status = 400 } = mapping
  checkMapping('@ErrorMapping', code, status, undefined)
  return (target) => {
    Object.defineProperty(target.prototype, kMapping, { value: { ...mapping, status }, configurable: true })
  }
}

/**
 * Makes a field, a getter or a method without parameters an argument of its error.
 *
 * @param order arguments are sorted by this number, then by name
 * @param name the name of the argument, by default that of the member
 */
export function ExposeAsArg (order: number, name?: string): MemberDecorator {
  if (!Number.isFinite(order)) throw new TypeError('@ExposeAsArg: the order must be a number, as in @ExposeAsArg(0)')

  return (target: unknown, context: MemberContext | string | symbol, descriptor?: PropertyDescriptor) => {
    const standard = typeof context === 'object'
    const member = standard ? context.name : context
    const method: unknown = standard ? target : descriptor?.value
    const isStatic = standard ? context.static : typeof target === 'function'
    if (isStatic) {
      throw new TypeError(`@ExposeAsArg: '${String(member)}' is static, and arguments belong to an instance`)
    }
    if (typeof method === 'function' && method.length > 0) {
      throw new TypeError(`@ExposeAsArg: '${String(member)}' must take no parameters`)
    }

    const read = standard && context.private ? context.access.get : (error: object) => Reflect.get(error, member)
    const holder = (standard ? context.metadata : target) as Holder
    const others = holder[kExposed]?.filter((exposed) => exposed.member !== member) ?? []
    const added = { member, name: name ?? String(member).replace(/^#/, ''), order, read }
    const value = [...others, added].sort((a, b) => a.order - b.order || a.name.localeCompare(b.name, 'en'))
    Object.defineProperty(holder, kExposed, { value, configurable: true })
  }
}

/** The exposed members of an error or a prototype, in argument order. */
export function exposedMembers (target: object): ExposedMember[] {
  const metadata = target.constructor[Symbol.metadata] as Holder | null | undefined
  return metadata?.[kExposed] ?? (target as Holder)[kExposed] ?? []
}

/** Getters, so that a member that throws costs one argument and not the whole reply. */
export function exposedArgs (error: object): Args {
  const args: Args = {}
  for (const { name, read } of exposedMembers(error)) {
    const get = (): unknown => {
      const value = read(error)
      return typeof value === 'function' ? value.call(error) : value
    }
    Object.defineProperty(args, name, { get, enumerable: true, configurable: true })
  }
  return args
}
