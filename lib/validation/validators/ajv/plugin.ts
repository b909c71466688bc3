// What the plugin adds to an AJV instance: the code keywords, and validators that keep what they were given.
import type Ajv from 'ajv'
import type { AnySchema, KeywordCxt, ValidateFunction } from 'ajv'
import { emitNotice, type Notice } from '../../../notices'
import { isObject } from '../../../unknown'
import { createGraph, nodeIn, referenceOf, rootNode, type SchemaNode } from '../../schema/graph'
import { CODE_KEYWORDS } from '../../schema/keywords'
import { createCopyTest, hasModifyingKeyword, isPlainTree } from './changes'
import { copyOf, createExtents } from './copy'
import { apart, documentOf, hasKeyword, hasKnownInternals, isMetaSchema, sharedSchemasOf } from './internals'
import type { AjvSchema } from './second-pass/walk'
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
  equip(instance as unknown as Ajv, emitNotice)
  return instance
}

/** `tell` hears of it where the second pass cannot work with this release of AJV. */
export function equip (ajv: Ajv, tell: (notice: Notice) => void): void {
  if (equipped.has(ajv)) return
  equipped.add(ajv)
  for (const keyword of CODE_KEYWORDS) {
    if (!hasKeyword(ajv, keyword)) ajv.addKeyword({ keyword, code: checkCodeKeyword })
  }
  if (ajv.opts.jtd === true) return
  if (hasKnownInternals(ajv)) watchValidators(ajv)
  else tell({ code: 'AJV', text: 'this release of AJV is not known, so a reply has only the first violation' })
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
  const graph = createGraph(sharedSchemasOf(ajv))
  const needsCopy = createCopyTest(ajv)
  const extentOf = createExtents((schema) => hasModifyingKeyword(schema, ajv) || referenceOf(schema) !== schema.$ref)
  const handedOut = new WeakMap<ValidateFunction, ValidateFunction>()

  function handOut (validate: ValidateFunction | undefined): ValidateFunction | undefined {
    if (validate === undefined || isMetaSchema(validate)) return validate
    const known = handedOut.get(validate)
    if (known !== undefined) return known

    const document = documentOf(validate)
    let root: SchemaNode | undefined
    const readRoot = (): SchemaNode =>
      (root ??= nodeIn(rootNode(graph, document.schema, document.baseId), validate.schema))
    const keepsCopy = !isPlainTree(validate.schema, ajv) && needsCopy(readRoot())
    const result = keepsCopy ? keepingSentData(validate, (data) => copyOf(data, extentOf(readRoot()))) : validate
    handedOut.set(validate, result)
    schemas.set(result, { ajv, root: readRoot, extentOf })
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
