// What the plugin adds to an AJV instance: the code keywords, and validators that keep what they were given.
import type Ajv from 'ajv'
import type { AnySchema, KeywordCxt, ValidateFunction } from 'ajv'
import { isObject } from '../../unknown'
import { copyOf, createExtents } from '../copy'
import { createGraph, nodeIn, referenceOf, rootNode, type SchemaGraph, type SchemaNode } from '../schema/graph'
import { CODE_KEYWORDS } from '../schema/keywords'
import { createSpoilTest, hasModifyingKeyword, isPlainTree } from './changes'
import { apart, environments } from './compile'
import type { AjvSchema } from './second-pass/walk'
import { readWideUnions } from './second-pass/wide-unions'
import { keepingSentData } from './sent-data'

const equipped = new WeakSet<Ajv>()
// A compiled validator does not tell which AJV made it.
const schemas = new WeakMap<object, AjvSchema>()
let compilesApart = false

/**
 * Lets the plugin find every violation of an AJV instance, and teaches that `errorCode` and `x-error-code`. Only an
 * app that builds its own AJV needs it, before it compiles a schema.
 *
 * @example
 * const ajv = ajvPlugin(new Ajv2020({ coerceTypes: 'array' }))
 * app.setValidatorCompiler(({ schema }) => ajv.compile(schema))
 */
export function ajvPlugin<Instance extends { addKeyword: unknown }> (instance: Instance): Instance {
  const ajv = instance as unknown as Ajv
  for (const keyword of CODE_KEYWORDS) {
    if (ajv.RULES.keywords[keyword] !== true) ajv.addKeyword({ keyword, code: checkCodeKeyword })
  }
  if (!equipped.has(ajv) && ajv.opts.jtd !== true) watchValidators(ajv)
  equipped.add(ajv)
  return instance
}

/** The schema of a validator, if an AJV with this plugin has made it. */
export function ajvSchemaOf (validate: object): AjvSchema | undefined {
  return schemas.get(validate)
}

/** For a schema that may be used only once. Whichever AJV compiles it in this call does not keep it. */
export function withoutKeeping<Result> (compile: () => Result): Result {
  compilesApart = true
  try {
    return compile()
  } finally {
    compilesApart = false
  }
}

function checkCodeKeyword ({ keyword, schema, it }: KeywordCxt): void {
  const given: unknown[] = isObject(schema) && !Array.isArray(schema) ? Object.values(schema) : [schema]
  if (!given.every((code) => typeof code === 'string' && code !== '')) {
    throw new Error(`${keyword} at ${it.errSchemaPath} must be a code, or an object of codes by keyword`)
  }
}

/** AJV has no hook for a finished validator, so the two methods that hand one out are wrapped. */
function watchValidators (ajv: Ajv): void {
  const { compile, getSchema } = ajv
  const graph = graphOf(ajv)
  const maySpoilData = createSpoilTest(ajv)
  const extentOf = createExtents((schema) => hasModifyingKeyword(schema, ajv) || referenceOf(schema) !== schema.$ref)
  const handedOut = new WeakMap<ValidateFunction, ValidateFunction>()

  function handOut (validate: ValidateFunction | undefined): ValidateFunction | undefined {
    if (validate === undefined || validate.schemaEnv.meta === true) return validate
    const known = handedOut.get(validate)
    if (known !== undefined) return known

    const document = validate.schemaEnv.root
    let root: SchemaNode | undefined
    const readRoot = (): SchemaNode =>
      (root ??= nodeIn(rootNode(graph, document.schema, document.baseId), validate.schema))
    const isPlain = isPlainTree(validate.schema, ajv)
    const keepsCopy = !isPlain && maySpoilData(readRoot())
    const result = keepsCopy ? keepingSentData(validate, (data) => copyOf(data, extentOf(readRoot()))) : validate
    if (isObject(document.schema)) environments.set(document.schema, document)
    handedOut.set(validate, result)
    const schema = { ajv, root: readRoot, extentOf }
    schemas.set(result, schema)
    if (!isPlain) readWideUnions(schema)
    return result
  }

  Object.assign(ajv, {
    compile (schema: AnySchema, meta?: boolean) {
      const run = (): ValidateFunction => compile.call(ajv, schema, meta) as ValidateFunction
      return handOut(compilesApart ? apart(ajv, run) : run())
    },
    getSchema: (key: string) => handOut(getSchema.call(ajv, key) as ValidateFunction | undefined)
  })
}

function graphOf (ajv: Ajv): SchemaGraph {
  return createGraph({
    keys: () => [...Object.keys(ajv.schemas), ...Object.keys(ajv.refs)],
    get (key) {
      const added = ajv.schemas[key] ?? ajv.refs[key]
      return typeof added === 'object' ? added.schema : undefined
    }
  })
}
