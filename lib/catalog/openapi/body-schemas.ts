// The schemas of the JSON bodies.
import { Type, type TSchema } from '@sinclair/typebox'
import type { Settings } from '../../options'
import type { Schema } from '../../validation/schema/keywords'

/** The codes that a member may be, or none for any. Where they differ in their arguments, each has a schema. */
export interface CodeChoice {
  readonly codes: string[]
  readonly variants?: Schema[]
}

const open = { additionalProperties: true }
const text = Type.String()
const optionalText = Type.Optional(text)

const trailers = {
  truncated: Type.Optional(Type.Boolean()),
  fingerprint: optionalText,
  debug: Type.Optional(Type.Object({
    stack: text,
    causes: Type.Array(text),
    messageKeys: Type.Array(text),
    mappingKey: optionalText
  }))
}
const args = Type.Optional(Type.Object({}, open))
const partNames = ['path', 'query', 'header', 'cookie', 'body'] as const
const part = Type.Optional(Type.Union(partNames.map((name) => Type.Literal(name))))
const details = { field: optionalText, in: part, arguments: args }

/** The body of the `'errors'` format. */
export const ErrorsBodySchema = Type.Object({
  errors: Type.Array(Type.Object({ code: text, message: text, ...details }, open), { minItems: 1 }),
  ...trailers
})

export const FastifyBodySchema = Type.Object({
  statusCode: Type.Integer({ minimum: 400, maximum: 599 }),
  code: text,
  error: optionalText,
  message: text,
  ...ErrorsBodySchema.properties
})

/** The body of the `'problem'` format: RFC 9457 with our extension members. */
export const ProblemBodySchema = Type.Object({
  type: text,
  title: text,
  status: Type.Integer({ minimum: 400, maximum: 599 }),
  detail: text,
  instance: optionalText,
  code: text,
  method: optionalText,
  timestamp: text,
  field: optionalText,
  arguments: args,
  errors: Type.Optional(Type.Array(Type.Object({ code: text, detail: text, pointer: optionalText, ...details }, open))),
  ...trailers
}, open)

/** A plain copy for an OpenAPI document, with the codes as enums, and without what the options rule out. */
export function documented (
  schema: TSchema,
  entry: CodeChoice,
  top: CodeChoice | undefined,
  { debug, exposeArguments }: Settings
): Schema {
  const copy = JSON.parse(JSON.stringify(schema))
  const item = copy.properties.errors.items
  narrow(item, entry)
  if (top !== undefined) narrow(copy, top)
  // OpenAPI 3.0 has no `const`.
  item.properties.in = { type: 'string', enum: [...partNames] }
  if (!debug) delete copy.properties.debug
  if (exposeArguments === 'never') for (const { properties } of [copy, item]) delete properties.arguments
  return copy
}

function narrow (object: { properties: Schema } & Schema, { codes, variants }: CodeChoice): void {
  if (codes.length > 0) object.properties.code = { type: 'string', enum: codes }
  if (variants !== undefined) object[variants.length === 1 ? 'allOf' : 'oneOf'] = variants
}
