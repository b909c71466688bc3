// What each option may be. TypeBox would be the larger part of an app's bundle, and of the plugin's start-up.
import type { ErrorsPluginOptions } from '../../types'
import { isErrorStatus, requestParts } from '../codes'
import { anything, closed, either, isRecord, list, open, record, rule, type Expectation } from './expectations'

function matching (description: string, pattern: RegExp): Expectation {
  return rule(description, (value) => typeof value === 'string' && pattern.test(value))
}

const flag = rule('true or false', (value) => typeof value === 'boolean')
const text = matching('a non-empty string', /./s)
const callback = rule('a function', (value) => typeof value === 'function')
const errorClass = rule('a class', (value) => typeof value === 'function')
const status = rule('an integer from 400 to 599', isErrorStatus)
const url = rule('a URL', (value) => isRecord(value) && typeof value.href === 'string')
const path = either('a path or a file URL', text, url)
const anyRecord = record(anything)

const constraint = closed({ code: text }, { status, field: text })

const part = either("'path', 'query', 'header', 'cookie' or 'body'", ...requestParts)
const entryMembers = {
  args: anyRecord, expose: list(text), message: text, field: text, in: part, extensions: anyRecord, retryable: flag
}
const handled = either(
  'a function, or an object with a status and either a code or errors',
  callback,
  closed({ status, code: text }, { headers: anyRecord, ...entryMembers }),
  closed({ status, errors: list(closed({ code: text }, entryMembers), 1) }, { headers: anyRecord, retryable: flag })
)

const sources = 'a directory, a base file or an object of messages by locale'

const mediaType = matching('a media type', /^[\w.+-]+\/[\w.+-]+(\s*;[\x20-\x7e]*)?$/)
const customFormat = open({ contentType: mediaType, render: callback }, { schema: anyRecord })
const formats = "'errors', 'problem', 'fastify', 'xml', 'html', a function or { contentType, render }"
const formatChoices = ['errors', 'problem', 'fastify', 'xml', 'html', callback, customFormat]

export const options: Record<keyof ErrorsPluginOptions, Expectation> = {
  messages: either(`${sources}, or a list of these`, path, anyRecord, list(either(sources, path, anyRecord))),
  i18next: rule('an i18next instance', isRecord),
  namespace: text,
  defaultLocale: text,
  locales: list(text, 1),
  locale: callback,
  exposeArguments: either("'never', 'non-empty' or 'always'", 'never', 'non-empty', 'always'),
  fingerprint: either(
    "true, false, 'uuid', 'md5', 'request-id', 'trace-id' or a function",
    flag, 'uuid', 'md5', 'request-id', 'trace-id', callback
  ),
  guidance: either('true, false or { docs }', flag, closed({}, { docs: text })),
  extend: closed({ members: callback }, { schema: either('an object schema', anyRecord, callback) }),
  format: either(`${formats}, or a list of these`, ...formatChoices, list(either(formats, ...formatChoices), 1)),
  problem: closed({}, { typeBase: text }),
  html: either('{ pages } or { render }', closed({ pages: path }), closed({ render: callback })),
  handlers: list(closed({ handle: handled }, {
    type: errorClass,
    code: either('a string or a number', text, rule('a number', Number.isFinite)),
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
    maxViolations: rule('a positive integer', (value) => Number.isInteger(value) && Number(value) >= 1),
    cookies: flag,
    echo: flag,
    labelFromTitle: flag
  }),
  notFound: flag,
  methodNotAllowed: flag,
  security: either(
    'false or { challenge }',
    flag,
    closed({}, { challenge: matching('a valid header value', /^[\x20-\x7e]+$/) })
  ),
  database: either('false or { constraints }', flag, closed({}, { constraints: record(constraint), fields: flag })),
  upstream: flag,
  trustStatus: flag,
  errors: list(errorClass),
  catalog: closed({ url: matching("a path that starts with '/'", /^\//) }),
  checkMessages: either("'warn', 'throw' or false", 'warn', 'throw', false),
  warnUndeclared: flag,
  debug: flag
}

// Those of register(), and one that the test helper of fastify-cli adds
const fastifysOwn = { prefix: anything, logLevel: anything, logSerializers: anything, skipOverride: anything }

export const optionsSchema = closed({}, { ...options, ...fastifysOwn })
