import type { ErrorsPluginOptions, Format } from '../../types'
import { codes, isBuiltInCode, VALIDATION_FAILED } from '../errors/codes'
import { SetupError, suggestion } from '../errors/setup-error'
import { httpCodes } from '../errors/statuses'
import { fitsSchema } from './check'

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
  notFound: true,
  methodNotAllowed: true,
  security: true,
  database: true,
  upstream: true,
  errors: [],
  debug: false
} satisfies ErrorsPluginOptions

/** The options, checked and with their defaults. */
export type Settings = Omit<ErrorsPluginOptions, 'validation' | 'format' | keyof typeof defaults> & Required<Pick<ErrorsPluginOptions, keyof typeof defaults>> & {
  formats: Format[]
  validation: Required<NonNullable<ErrorsPluginOptions['validation']>>
}

export function resolveOptions (options: ErrorsPluginOptions): Settings {
  if (!fitsSchema(options)) {
    // Loaded only now, because it brings in TypeBox.
    const { explain } = require('./explain') as typeof import('./explain')
    throw new SetupError(explain(options))
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  const { status = 400, maxViolations = 50, cookies = false } = options.validation ?? {}
  const formats = [options.format ?? 'errors'].flat() as Format[]
  const settings: Settings = { ...defaults, ...Object.fromEntries(given), formats, validation: { status, maxViolations, cookies } }
  checkCombinations(settings)
  return settings
}

/** The rules that a schema cannot state. */
function checkCombinations ({ messages, i18next, handlers, overrides }: Settings): void {
  if (messages !== undefined && i18next !== undefined) {
    throw new SetupError("options 'messages' and 'i18next' exclude each other: add the messages to the instance")
  }
  handlers.forEach((handler, index) => {
    if (['type', 'code', 'name', 'canHandle'].filter((key) => Reflect.get(handler, key) !== undefined).length !== 1) {
      throw new SetupError(`option 'handlers[${index}]' must have exactly one of type, code, name and canHandle`)
    }
    const { type } = handler as { type?: { prototype?: object } }
    if (type !== undefined && type.prototype === undefined) throw new SetupError(`option 'handlers[${index}].type' must be a class`)
  })
  for (const code of Object.keys(overrides)) {
    if (code === VALIDATION_FAILED) {
      throw new SetupError(`option 'overrides' cannot change '${code}', which only heads a problem: use 'validation.status'`)
    }
    // An app's own keywords give further validation.* codes.
    if (!isBuiltInCode(code) && !httpCodes.has(code) && !code.startsWith('validation.')) {
      throw new SetupError(`option 'overrides' names '${code}', which is no built-in code${suggestion(code, [...Object.keys(codes), ...httpCodes.keys()])}`)
    }
  }
}
