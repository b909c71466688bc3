// An error of class-validator has no limits, and under Nest not even its class. The library keeps both in a global.
import { isDeepStrictEqual } from 'node:util'

export interface PropertyError {
  readonly target?: object
  readonly property?: string
  readonly value?: unknown
  /** The text of each broken constraint, by its name. */
  readonly constraints?: Record<string, string>
  readonly contexts?: Record<string, unknown>
  readonly children?: readonly PropertyError[]
}

/** What a decorator was given. */
export interface Decorator {
  readonly target: unknown
  readonly name?: string
  readonly type: string
  readonly propertyName: string
  readonly constraints?: readonly unknown[]
  readonly message?: unknown
  readonly each?: boolean
  readonly constraintCls?: unknown
}

interface Constraint {
  validate (value: unknown, given: object): unknown
  defaultMessage? (given: object): string
}

interface MetadataStorage {
  readonly validationMetadatas: Map<unknown, Decorator[]>
  getTargetValidatorConstraints (type: unknown): Array<{ instance: Constraint }>
}

export type FindDecorator = (name: string, error: PropertyError) => Decorator | undefined

function storage (): MetadataStorage | undefined {
  return Reflect.get(globalThis, 'classValidatorMetadataStorage')
}

/** It finds none where decorators with different limits could have failed. */
export function createDecoratorFinder (): FindDecorator {
  const byProperty = new Map<unknown, Decorator[]>()
  for (const decorator of [...storage()?.validationMetadatas.values() ?? []].flat()) {
    const others = byProperty.get(decorator.propertyName) ?? []
    others.push(decorator)
    byProperty.set(decorator.propertyName, others)
  }

  return (name, error) => {
    const named = byProperty.get(error.property)?.filter((one) => (one.name ?? one.type) === name) ?? []
    const candidates = named.filter((one) => isOnTarget(one, error) && couldWrite(one, name, error))
    // A function may write any text, so it counts only where no other fits.
    const sure = candidates.filter(({ message }) => typeof message !== 'function')
    const [found, ...rivals] = sure.length > 0 ? sure : candidates
    return rivals.every(({ constraints }) => isDeepStrictEqual(constraints, found!.constraints)) ? found : undefined
  }
}

export function refuses (decorator: Decorator, value: unknown): boolean {
  return constraintOf(decorator)?.validate(value, { value, constraints: decorator.constraints }) === false
}

function constraintOf ({ constraintCls }: Decorator): Constraint | undefined {
  return storage()!.getTargetValidatorConstraints(constraintCls)[0]?.instance
}

function isOnTarget (decorator: Decorator, { target }: PropertyError): boolean {
  return target === undefined || typeof decorator.target !== 'function' || target instanceof decorator.target
}

/** Whether the error's text is the one that this decorator writes. The library's texts hold their limits. */
function couldWrite (decorator: Decorator, name: string, error: PropertyError): boolean {
  const { constraints = [], propertyName: property, message } = decorator
  const template = message || constraintOf(decorator)?.defaultMessage?.({ constraints, property, value: error.value })
  if (typeof template !== 'string') return true
  const filled = template
    .replace(/\$constraint(\d+)/g, (_, position) => [constraints[position - 1]].flat().map(String).join(', '))
    .replaceAll('$property', property)
  const text = error.constraints![name]!
  const [start, ...rest] = filled.split(/\$value|\$target/)
  return rest.length === 0 ? text === filled : text.startsWith(start!) && text.endsWith(rest.at(-1)!)
}
