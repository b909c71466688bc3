// The schemas of both JSON bodies.
import { Type, type TSchema } from '@sinclair/typebox'

const open = { additionalProperties: true }
const text = Type.String()
const optionalText = Type.Optional(text)

const trailers = {
  truncated: Type.Optional(Type.Boolean()),
  fingerprint: optionalText,
  debug: Type.Optional(Type.Object({ stack: text, causes: Type.Array(text), messageKeys: Type.Array(text) }))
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

/** A plain copy for an OpenAPI document, with the codes as enums. */
export function documented (schema: TSchema, entryCodes: string[], topCodes: string[], debug: boolean): object {
  const copy = JSON.parse(JSON.stringify(schema))
  const { properties } = copy
  const entry = properties.errors.items.properties
  entry.code = { type: 'string', enum: entryCodes }
  // OpenAPI 3.0 has no `const`.
  entry.in = { type: 'string', enum: [...partNames] }
  if (properties.code !== undefined) properties.code = { type: 'string', enum: topCodes }
  if (!debug) delete properties.debug
  return copy
}
