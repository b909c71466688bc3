import type { ConstraintMapping, ErrorsPluginOptions, Format, Handler } from '../../types'
import type { BundleMapping } from '../../types/internal'
import { codes, httpCodes, isBuiltInCode, isErrorStatus, VALIDATION_FAILED } from '../codes'
import { SetupError } from '../setup-error'
import { suggestion } from '../typos'
import { options as known, optionsSchema } from './schema'

const defaults = {
  namespace: 'errors',
  defaultLocale: 'en',
  exposeArguments: 'never',
  fingerprint: false,
  handlers: [],
  overrides: {},
  refiners: [],
  postProcessors: [],
  log: true,
  logLevels: {},
  notFound: true,
  methodNotAllowed: true,
  upstream: true,
  trustStatus: true,
  errors: [],
  warnUndeclared: false,
  debug: false
} satisfies ErrorsPluginOptions

/** The options that have several forms, each settled into one. */
interface NormalOptions {
  formats: Format[]
  validation: Required<NonNullable<ErrorsPluginOptions['validation']>>
  guidance: boolean
  /** What a code is appended to, to give its `doc_url`. */
  docs: string | undefined
  security: boolean
  /** `WWW-Authenticate` for a 401 that has none. */
  challenge: string | undefined
  database: boolean
  databaseFields: boolean
  constraints: Record<string, ConstraintMapping>
  /** From the bundles in `messages`, once they are read. */
  mappings: ReadonlyMap<string, BundleMapping>
}

/** The options, checked and with their defaults. */
export type Settings = Readonly<
  Omit<ErrorsPluginOptions, 'format' | keyof NormalOptions | keyof typeof defaults> &
  Required<Pick<ErrorsPluginOptions, keyof typeof defaults>> &
  NormalOptions
>

/** `strays` are the names of options that are meant for something else, and pass unread. */
export function resolveOptions (options: ErrorsPluginOptions, strays: string[] = []): Settings {
  const first = optionsSchema(options, '').find(({ name }) => name in known || !strays.includes(name))
  if (first !== undefined) throw new SetupError(first.problem())
  const given = Object.entries(options).filter(([name, value]) => name in known && value !== undefined)
  const settings: Settings = { ...defaults, ...Object.fromEntries(given), ...normalise(options) }

  // The rules that a schema cannot state
  if (settings.messages !== undefined && settings.i18next !== undefined) {
    throw new SetupError("options 'messages' and 'i18next' exclude each other: add the messages to the instance")
  }
  settings.handlers.forEach(checkHandler)
  Object.keys(settings.overrides).forEach(checkOverride)
  Object.keys(settings.logLevels).forEach(checkLogLevelKey)
  return settings
}

function normalise (options: ErrorsPluginOptions): NormalOptions {
  const { format = 'errors', validation = {}, guidance = false, security, database } = options
  const { status = 400, maxViolations = 50, cookies = false, echo = true, labelFromTitle = false } = validation
  const { challenge = 'Bearer' } = typeof security === 'object' ? security : {}
  const { constraints = {}, fields = false } = typeof database === 'object' ? database : {}
  return {
    formats: [format].flat() as Format[],
    validation: { status, maxViolations, cookies, echo, labelFromTitle },
    guidance: guidance !== false,
    docs: typeof guidance === 'object' ? guidance.docs : undefined,
    security: security !== false,
    challenge: security === false ? undefined : challenge,
    database: database !== false,
    databaseFields: fields,
    constraints,
    mappings: new Map()
  }
}

function checkHandler (handler: Handler, index: number): void {
  const selectors = ['type', 'code', 'name', 'canHandle'].filter((key) => Reflect.get(handler, key) !== undefined)
  if (selectors.length !== 1) {
    throw new SetupError(`option 'handlers[${index}]' must have exactly one of type, code, name and canHandle`)
  }
  const { type } = handler as { type?: { prototype?: object } }
  if (type !== undefined && type.prototype === undefined) {
    throw new SetupError(`option 'handlers[${index}].type' must be a class`)
  }
}

function checkOverride (code: string): void {
  if (code === VALIDATION_FAILED) {
    const cure = "use 'validation.status'"
    throw new SetupError(`option 'overrides' cannot change '${code}', which only heads a problem: ${cure}`)
  }
  // An app's own keywords give further validation.* codes.
  const isKnown = isBuiltInCode(code) || httpCodes.has(code) || code.startsWith('validation.')
  if (isKnown) return
  const hint = suggestion(code, [...Object.keys(codes), ...httpCodes.keys()])
  throw new SetupError(`option 'overrides' names '${code}', which is no built-in code${hint}`)
}

function checkLogLevelKey (key: string): void {
  const looksLikeStatus = /^\d[\dx]*$/i.test(key)
  if (looksLikeStatus && !isErrorStatus(Number(key))) {
    throw new SetupError(`option 'logLevels' names '${key}', which is neither a status from 400 to 599 nor a code`)
  }
}
