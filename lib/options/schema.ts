import { Type, type TObject, type TProperties, type TSchema } from '@sinclair/typebox'
import type { ErrorsPluginOptions } from '../../types'

// A description completes the sentence "option 'x' must be …".
function either (description: string, ...choices: Array<TSchema | string | false>): TSchema {
  const schemas = choices.map((choice) => typeof choice === 'object' ? choice : Type.Literal(choice))
  return Type.Union(schemas, { description })
}

function closed (required: TProperties, optional: TProperties = {}): TObject {
  const properties = { ...required, ...Type.Partial(Type.Object(optional)).properties }
  return Type.Object(properties, { additionalProperties: false, description: 'an object' })
}

function list (item: TSchema, minItems = 0): TSchema {
  return Type.Array(item, { minItems, description: minItems === 0 ? 'a list' : 'a non-empty list' })
}

function record (value: TSchema): TSchema {
  return Type.Record(Type.String(), value, { description: 'an object' })
}

const flag = Type.Boolean({ description: 'true or false' })
const text = Type.String({ minLength: 1, description: 'a non-empty string' })
const callback = Type.Function([], Type.Unknown(), { description: 'a function' })
const errorClass = Type.Function([], Type.Unknown(), { description: 'a class' })
const status = Type.Integer({ minimum: 400, maximum: 599, description: 'an integer from 400 to 599' })
const headerValue = Type.String({ pattern: '^[\\x20-\\x7e]+$', description: 'a valid header value' })
const directory = either('a path or a file URL', text, Type.Object({ href: Type.String() }))
const anyRecord = record(Type.Unknown())

const constraint = closed({ code: text }, { status, field: text })

const entryMembers = { args: anyRecord, expose: list(text), message: text, field: text, extensions: anyRecord }
const handled = either(
  'a function, or an object with a status and either a code or errors',
  callback,
  closed({ status, code: text }, { headers: anyRecord, ...entryMembers }),
  closed({ status, errors: list(closed({ code: text }, entryMembers), 1) }, { headers: anyRecord })
)

const formats = "'errors', 'problem', 'xml', 'html', a function or { contentType, render }"
const formatChoices = ['errors', 'problem', 'xml', 'html', callback, Type.Object({
  contentType: Type.String({ pattern: '^[\\w.+-]+/[\\w.+-]+(\\s*;[\\x20-\\x7e]*)?$', description: 'a media type' }),
  render: callback
})]

const options: Record<keyof ErrorsPluginOptions, TSchema> = {
  messages: either('a directory, or an object of messages by locale', directory, anyRecord),
  i18next: Type.Object({}, { description: 'an i18next instance' }),
  namespace: text,
  defaultLocale: text,
  locales: list(text, 1),
  locale: callback,
  exposeArguments: either("'never', 'non-empty' or 'always'", 'never', 'non-empty', 'always'),
  fingerprint: either(
    "true, false, 'uuid', 'md5', 'request-id', 'trace-id' or a function",
    flag, 'uuid', 'md5', 'request-id', 'trace-id', callback
  ),
  format: either(`${formats}, or a list of these`, ...formatChoices, list(either(formats, ...formatChoices), 1)),
  problem: closed({}, { typeBase: text }),
  html: either('{ pages } or { render }', closed({ pages: directory }), closed({ render: callback })),
  handlers: list(closed({ handle: handled }, {
    type: errorClass,
    code: either('a string or a number', text, Type.Number()),
    name: text,
    canHandle: callback
  })),
  overrides: record(closed({}, { status, code: text })),
  fallback: callback,
  refiners: list(callback),
  postProcessors: list(callback),
  log: either('true, false or a function', flag, callback),
  logLevels: record(either(
    "'fatal', 'error', 'warn', 'info', 'debug', 'trace' or 'silent'",
    'fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'
  )),
  validation: closed({}, {
    status,
    maxViolations: Type.Integer({ minimum: 1, description: 'a positive integer' }),
    cookies: flag,
    echo: flag
  }),
  notFound: flag,
  methodNotAllowed: flag,
  security: either('false or { challenge }', flag, closed({}, { challenge: headerValue })),
  database: either('false or { constraints }', flag, closed({}, { constraints: record(constraint) })),
  upstream: flag,
  trustStatus: flag,
  errors: list(errorClass),
  catalog: closed({ url: Type.String({ pattern: '^/', description: "a path that starts with '/'" }) }),
  checkMessages: either("'warn', 'throw' or false", 'warn', 'throw', false),
  debug: flag
}

const fastifysOwn = { prefix: Type.Unknown(), logLevel: Type.Unknown(), logSerializers: Type.Unknown() }

export const optionsSchema = closed({}, { ...options, ...fastifysOwn })
