import type Ajv from 'ajv'
import type { KeywordCxt } from 'ajv'
import { isObject } from '../guard/is-object'

export const CODE_KEYWORDS = ['errorCode', 'x-error-code']

// A compiled validator does not tell which AJV made it; the keyword sees that while it is compiled.
const owners = new WeakMap<object, Ajv>()

/**
 * Teaches an AJV instance `errorCode` and `x-error-code`. Only an app that builds its own AJV needs it.
 *
 * @example
 * const ajv = ajvPlugin(new Ajv({ coerceTypes: 'array' }))
 * app.setValidatorCompiler(({ schema }) => ajv.compile(schema))
 */
export function ajvPlugin<Instance extends { addKeyword: unknown }> (instance: Instance): Instance {
  const ajv = instance as unknown as Ajv
  for (const keyword of CODE_KEYWORDS) {
    if (ajv.RULES.keywords[keyword] !== true) ajv.addKeyword({ keyword, code: compileKeyword })
  }
  return instance
}

function compileKeyword ({ keyword, schema, it }: KeywordCxt): void {
  const given: unknown[] = isObject(schema) && !Array.isArray(schema) ? Object.values(schema) : [schema]
  if (!given.every((code) => typeof code === 'string' && code !== '')) {
    throw new Error(`${keyword} at ${it.errSchemaPath} must be a code, or an object of codes by keyword`)
  }
  owners.set(it.schemaEnv, it.self as Ajv)
}

/** The AJV instance behind a validator compiler, if it has this plugin and speaks draft-07. */
export function ajvBehind (compile: (schema: object) => unknown): Ajv | undefined {
  try {
    const ajv = owners.get((compile({ errorCode: 'probe' }) as { schemaEnv: object }).schemaEnv)
    return ajv?.opts.next === true ? undefined : ajv
  } catch {
    // A strict AJV without the plugin
    return undefined
  }
}
