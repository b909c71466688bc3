// The schemas of the JSON bodies.
import { Type, type TSchema } from '@sinclair/typebox'
import { requestParts } from '../../codes'
import type { Schema } from '../../validation/schema/keywords'
import type { DocumentContext } from './components'
import { extensionType } from './types'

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
const part = Type.Optional(Type.Union(requestParts.map((name) => Type.Literal(name))))
const guided = { retryable: Type.Optional(Type.Boolean()), doc_url: optionalText }
const details = { field: optionalText, in: part, arguments: args, ...guided }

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
  ...guided,
  errors: Type.Optional(Type.Array(Type.Object({ code: text, detail: text, pointer: optionalText, ...details }, open))),
  ...trailers
}, open)

/** A plain copy for an OpenAPI document, with the codes as enums, and without what the options rule out. */
export function documented (
  schema: TSchema,
  entry: CodeChoice,
  top: CodeChoice | undefined,
  { catalog: { settings }, dialect }: DocumentContext
): Schema {
  const { debug, exposeArguments, guidance, docs, extend } = settings
  const copy = JSON.parse(JSON.stringify(schema))
  const item = copy.properties.errors.items
  narrow(item, entry)
  if (top !== undefined) narrow(copy, top)
  // OpenAPI 3.0 has no `const`.
  item.properties.in = { type: 'string', enum: [...requestParts] }
  const isSent = { debug, arguments: exposeArguments !== 'never', retryable: guidance, doc_url: guidance && docs }
  for (const [name, sent] of Object.entries(isSent)) {
    if (!sent) for (const { properties } of [copy, item]) delete properties[name]
    else if (name in guided) item.required.push(name)
  }
  const { properties, required } = extensionType(extend?.schema, dialect)
  for (const name of Object.keys(properties).filter((one) => !(one in copy.properties))) {
    copy.properties[name] = properties[name]
    if (required.includes(name)) copy.required.push(name)
  }
  return copy
}

function narrow (object: { properties: Schema } & Schema, { codes, variants }: CodeChoice): void {
  if (codes.length > 0) object.properties.code = { type: 'string', enum: codes }
  if (variants !== undefined) object[variants.length === 1 ? 'allOf' : 'oneOf'] = variants
}
