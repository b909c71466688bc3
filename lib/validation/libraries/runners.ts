// Runs a library's schema. Its standard interface would run an async rule twice, or drop what the library knows.
import type { StandardSchema } from '../../../types'
import { isObject } from '../../unknown'
import type { Members } from './adapter'
import { awaitJoi, validateWithJoi } from './joi'
import { hasExternals, isJoiSchema } from './joi-schema'
import type { StandardResult } from './standard'
import { awaitYup, validateWithYup } from './yup'
import { isYupSchema, partsOfYup, yupRule } from './yup-schema'

export interface Runner {
  /** Both are false while it is not known. */
  isSync (): boolean
  isAsync (): boolean
  /** Gives nothing where a rule turns out to be async. */
  run (data: unknown): StandardResult | PromiseLike<unknown> | undefined
  runAsync (data: unknown): PromiseLike<unknown>
}

/** A function of the app's in a schema, by the object that holds it and its name there. */
type RulePlace = readonly [holder: Members, name: string]

interface ZodMethods {
  safeParse (data: unknown): ZodResult
  safeParseAsync (data: unknown): Promise<ZodResult>
}

type ZodResult = { data?: unknown, error?: StandardResult }

const MAX_PARTS = 20000
const fromZod = ({ data, error }: ZodResult): StandardResult => ({ value: data, issues: error?.issues })

export function runnerOf (schema: StandardSchema): Runner {
  const { vendor } = schema['~standard']
  if (vendor === 'zod' && 'safeParseAsync' in schema) {
    const zod = schema as unknown as ZodMethods
    const runAsync = (data: unknown): Promise<unknown> => zod.safeParseAsync(data).then(fromZod)
    return learning(rulesInZod(schema), (data) => fromZod(zod.safeParse(data)), runAsync)
  }
  if (isYupSchema(schema)) {
    const tests = partsOfYup(schema).flatMap((part) => part.tests ?? [])
    // Those of Yup itself have their limits as parameters, or are known by name.
    const own = tests.filter(({ OPTIONS: { name, params } }) => {
      return !yupRule(name, { ...params, value: 0.5 }) && name !== 'required'
    })
    const rules = own.map(({ OPTIONS }): RulePlace => [OPTIONS, 'test'])
    return learning(rules, (data) => validateWithYup(schema, data), (data) => awaitYup(schema, data))
  }
  const isJoi = isJoiSchema(schema)
  const isAsync = isJoi ? hasExternals(schema) : 'async' in schema && schema.async === true
  const run = (data: unknown): StandardResult => schema['~standard'].validate(data) as StandardResult
  return {
    isSync: () => !isAsync,
    isAsync: () => isAsync,
    run: isJoi ? (data) => validateWithJoi(schema, data) : run,
    runAsync: async (data) => isJoi ? awaitJoi(schema, data) : run(data)
  }
}

/** Any function may return a promise, and only calling it tells. */
function learning (places: RulePlace[], run: Runner['run'], runAsync: Runner['runAsync']): Runner {
  const rules = places.map(watch)
  let kind = rules.length === 0 ? 'sync' : undefined
  const isAsync = (): boolean => kind === 'async' || rules.some((rule) => rule.isAsync)
  return {
    isAsync,
    isSync: () => kind === 'sync',
    run (data) {
      try {
        return run(data)
      } catch (error) {
        // A rule that a lazy schema makes is not watched, but both libraries say what has happened.
        if (!isAsync() && !/\bsynchronous (parse|validate)/.test(String(error))) throw error
        kind = 'async'
        return undefined
      }
    },
    runAsync: (data) => runAsync(data).then((result) => {
      if (!(result as StandardResult).issues) kind ??= 'sync'
      return result
    })
  }
}

const watched = new WeakMap<object, { isAsync: boolean }>()

/** The rule does all that it did. But its rejection, which a library that cannot wait would drop, ends no process. */
function watch ([holder, name]: RulePlace): { isAsync: boolean } {
  const known = watched.get(holder)
  if (known !== undefined) return known
  const rule = holder[name] as (...given: unknown[]) => unknown
  const declared = (holder.def as Members | undefined)?.fn ?? rule
  const state = { isAsync: Object.prototype.toString.call(declared) === '[object AsyncFunction]' }
  Reflect.set(holder, name, function (this: unknown, ...given: unknown[]) {
    const result = rule.apply(this, given)
    if (result instanceof Promise) {
      state.isAsync = true
      result.catch(() => {})
    }
    return result
  })
  watched.set(holder, state)
  return state
}

/** In Zod 4 and in Zod 3. */
function rulesInZod (root: object): RulePlace[] {
  const internalsOf = (part: unknown): Members | undefined =>
    isObject(part) ? (part._zod ?? part._def) as Members : undefined
  const parts = new Set([internalsOf(root)!])
  const rules: RulePlace[] = []
  for (const internals of parts) {
    const def = (internals.def ?? internals) as Members
    const effect = def.effect as Members | undefined
    if (def.check === 'custom') rules.push([internals, 'check'])
    if (typeof def.transform === 'function') rules.push([def, 'transform'])
    if (effect !== undefined) rules.push([effect, effect.type === 'refinement' ? 'refinement' : 'transform'])
    const shape = typeof def.shape === 'function' ? def.shape() : def.shape
    const inner = [
      ...Object.values(def).flat(), ...Object.values(shape ?? {}), def.type === 'lazy' && internals.innerType
    ]
    for (const part of inner.map(internalsOf)) if (part !== undefined && parts.size < MAX_PARTS) parts.add(part)
  }
  return rules
}
