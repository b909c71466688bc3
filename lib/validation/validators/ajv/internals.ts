// The one place that reads and writes AJV's private state. Nothing public compiles a schema without keeping it, or
// compiles a part of a document in that document's context, or lists the keywords in the order in which they run.
import type Ajv from 'ajv'
import type { ValidateFunction } from 'ajv'
import { isObject } from '../../../unknown'
import type { SharedSchemas } from '../../schema/graph'
import type { Schema } from '../../schema/keywords'

/** AJV's record of a schema that it has compiled. */
export type SchemaEnv = ValidateFunction['schemaEnv']

interface KeywordGroup {
  /** The keywords apply only to values of this type. */
  readonly type?: string | undefined
  readonly rules: ReadonlyArray<{ readonly keyword: string }>
}

const cacheOf = (ajv: Ajv): Map<unknown, SchemaEnv> => Reflect.get(ajv, '_cache')

/** All else in this file may be called only for an instance that passes this. */
export function hasKnownInternals (ajv: Ajv): boolean {
  const { scope, refs, schemas, RULES: rules } = ajv
  return cacheOf(ajv) instanceof Map && Array.isArray(rules?.rules) &&
    [scope?.opts, refs, schemas, rules.all, rules.post].every(isObject)
}

/** What AJV compiles meanwhile goes into tables of its own, which live only as long as the validator does. */
export function apart<Result> (ajv: Ajv, compile: () => Result, cached: Array<[unknown, SchemaEnv]> = []): Result {
  const { scope, refs, schemas } = ajv
  const cache = cacheOf(ajv)
  const ownScope = new (scope.constructor as new (options: object) => object)({ ...scope.opts, scope: {} })
  Object.assign(ajv, { scope: ownScope, refs: { ...refs }, schemas: { ...schemas }, _cache: new Map(cached) })
  try {
    return compile()
  } finally {
    Object.assign(ajv, { scope, refs, schemas, _cache: cache })
  }
}

const environments = new WeakMap<object, SchemaEnv>()

/** The document that a validator was compiled from. It is remembered, since `apart` leaves it in no cache. */
export function documentOf ({ schemaEnv: { root } }: ValidateFunction): Pick<SchemaEnv, 'schema' | 'baseId'> {
  if (isObject(root.schema)) environments.set(root.schema, root)
  return root
}

export function environmentOf (ajv: Ajv, document: unknown): SchemaEnv | undefined {
  return environments.get(document as object) ?? cacheOf(ajv).get(document)
}

export function isMetaSchema ({ schemaEnv }: ValidateFunction): boolean {
  return schemaEnv.meta === true
}

export function sharedSchemasOf (ajv: Ajv): SharedSchemas {
  return {
    keys: () => [...Object.keys(ajv.schemas), ...Object.keys(ajv.refs)],
    get (key) {
      const added = ajv.schemas[key] ?? ajv.refs[key]
      return typeof added === 'object' ? added.schema : undefined
    }
  }
}

/** In the order in which AJV runs them. */
export function keywordGroupsOf ({ RULES: { rules, post } }: Ajv): KeywordGroup[] {
  return [...rules, post]
}

/** An object with a member for each keyword that the instance has. */
export function allKeywordsOf (ajv: Ajv): Schema {
  return ajv.RULES.all
}

/** `getKeyword` does not know of one that was added by name alone. Any instance may be asked this. */
export function hasKeyword (ajv: Ajv, keyword: string): boolean {
  return ajv.RULES?.keywords?.[keyword] === true || ajv.getKeyword(keyword) !== false
}
