// The validators that the plugin itself asks AJV for. AJV keeps all that it compiles, so these are compiled apart.
import type Ajv from 'ajv'
import type { AnySchema, ValidateFunction } from 'ajv'
import { isObject } from '../../../unknown'
import { nodesIn, perNode, referenceOf, targetOf, type SchemaDocument, type SchemaNode } from '../../schema/graph'
import { appliedSchemas, type Schema } from '../../schema/keywords'
import { encodeSegment } from '../../schema/path'
import { apart, environmentOf } from './internals'

// AJV takes about a millisecond to compile ten schemas, and a request is waiting.
const MAX_COMPILED_SCHEMAS = 100
const KEY = 'fastify-coded-errors'

const addresses = new WeakMap<SchemaDocument, Map<unknown, string>>()

/** Past the plugin's own `compile`, so that the validator does not copy its data. */
export function compileRule (ajv: Ajv, schema: Schema): ValidateFunction {
  const compile = (): ValidateFunction => (Object.getPrototypeOf(ajv) as Ajv).compile.call(ajv, schema)
  return apart(ajv, compile)
}

/**
 * The validator of one schema inside a document, whose references resolve as they do in place. There is none for a
 * schema that is large, or that cannot run apart from those around it, or not synchronously.
 */
export function subschemaValidator (node: SchemaNode, ajv: Ajv): ValidateFunction | undefined {
  const { schema, document } = node
  const environment = environmentOf(ajv, document.schema)
  if (schema === document.schema && environment?.validate !== undefined) return synchronous(environment.validate)
  if (environment === undefined || compiledSize(node) > MAX_COMPILED_SCHEMAS) return undefined
  try {
    const validate = apart(ajv, () => {
      // AJV finds a schema only by address, and that of a route has none.
      ajv.addSchema(document.schema as AnySchema, KEY)
      return (Object.getPrototypeOf(ajv) as Ajv).getSchema.call(ajv, addressesIn(document).get(schema)!)
    }, [[document.schema, environment]])
    return validate?.schema === schema ? synchronous(validate) : undefined
  } catch {
    // An async keyword, or a $data pointer that leads out of it
    return undefined
  }
}

function synchronous (validate: object): ValidateFunction | undefined {
  return '$async' in validate ? undefined : validate as ValidateFunction
}

const hasReferences = perNode(({ schema }) => /"\$(ref|(dynamic|recursive)(Ref|Anchor))":/.test(JSON.stringify(schema)))

/** AJV makes a function of its own for any other target of a reference. */
export function isInlined (target: SchemaNode, ajv?: Ajv): boolean {
  return ajv?.opts.inlineRefs !== false && !hasReferences(target)
}

/** How many schemas go into the validator of one. It is `Infinity` for one that is not to be compiled. */
const compiledSize = perNode((start): number => {
  const nodes = [start]
  for (const node of nodes) {
    const { schema } = node
    if (nodes.length > MAX_COMPILED_SCHEMAS) return Infinity
    // A dynamic reference falls back on the function that it is compiled into, which would be another.
    if (referenceOf(schema) !== schema.$ref) return Infinity
    const target = targetOf(node)
    nodes.push(...nodesIn(node, appliedSchemas(schema)), ...(target !== undefined && isInlined(target) ? [target] : []))
  }
  return nodes.length
})

function addressesIn (document: SchemaDocument): Map<unknown, string> {
  const known = addresses.get(document)
  if (known !== undefined) return known
  const found = new Map<unknown, string>([[document.schema, `${KEY}#`]])
  for (const [holder, address] of found) {
    for (const [name, inner] of Object.entries(holder as object)) {
      if (isObject(inner) && !found.has(inner)) found.set(inner, `${address}/${encodeSegment(name)}`)
    }
  }
  addresses.set(document, found)
  return found
}
