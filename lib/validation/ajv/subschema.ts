// AJV's own validator for one schema inside a document, so that its references resolve as they do in place.
import type Ajv from 'ajv'
import type { AnySchema, ValidateFunction } from 'ajv'
import { isObject } from '../../guard/is-object'
import type { SchemaDocument, SchemaNode } from '../../schema/graph'
import { appliedSchemas } from '../../schema/keywords'
import { encodeSegment } from '../../schema/path'

// Each document belongs to one AJV instance.
const addresses = new WeakMap<SchemaDocument, Map<unknown, string>>()
let documents = 0

/** There is none for a schema that cannot run apart from those around it, or not synchronously. */
export function subschemaValidator (node: SchemaNode, ajv: Ajv): ValidateFunction | undefined {
  // A dynamic reference falls back on the function that it is compiled into, which would be another.
  if (node.schema !== node.document.schema && hasDynamicReference(node.schema)) return undefined
  try {
    const validate = ajv.getSchema(addressesIn(node.document, ajv).get(node.schema)!)
    return validate?.schema === node.schema && !('$async' in validate) ? validate : undefined
  } catch {
    // An async keyword, or a $data pointer that leads out of it
    return undefined
  }
}

function hasDynamicReference (schema: unknown): boolean {
  if (!isObject(schema)) return false
  return (schema.$dynamicRef ?? schema.$recursiveRef) !== undefined || appliedSchemas(schema).some(hasDynamicReference)
}

/** AJV finds a schema only by address, and that of a route has none, so the document gets a key of its own. */
function addressesIn (document: SchemaDocument, ajv: Ajv): Map<unknown, string> {
  const known = addresses.get(document)
  if (known !== undefined) return known

  const key = `fastify-coded-errors-${documents++}`
  ajv.addSchema(document.schema as AnySchema, key)
  const found = new Map<unknown, string>([[document.schema, `${key}#`]])
  for (const [holder, address] of found) {
    for (const [name, inner] of Object.entries(holder as object)) {
      if (isObject(inner) && !found.has(inner)) found.set(inner, `${address}/${encodeSegment(name)}`)
    }
  }
  addresses.set(document, found)
  return found
}
