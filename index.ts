import type { FastifyInstance } from 'fastify'
import { fastifyPlugin } from 'fastify-plugin'
import { declareErrors } from './lib/catalog/declared'
import { defineHandler } from './lib/classify/handlers'
import type { BuiltInCode } from './lib/codes'
import { SecurityErrors, WebErrors } from './lib/errors/built-in'
import { CodedError, type CodedErrorOptions, type ThrowOptions } from './lib/errors/coded-error'
import { ErrorMapping, ExposeAsArg } from './lib/errors/decorators'
import { defineError, type DefinedError, type ErrorDefinition } from './lib/errors/define-error'
import { serverOptions } from './lib/fastify/server'
import { metadata, register } from './lib/plugin'
import { errorChannelName } from './lib/reply/observers'
import { ajvPlugin } from './lib/validation/validators/ajv/plugin'
import { standardValidatorCompiler } from './lib/validation/validators/standard-compiler'
import type {
  CatalogEntry, CodedErrors, CustomFormat, EntryOf, ErrorEntry, ErrorsBody, ErrorsPluginOptions, Format, Handled,
  Handler, HttpError, Messages, RequestPart
} from './types'
import './types/augmentation'

/**
 * Turns every error into one consistent reply.
 *
 * @example
 * await app.register(errorsPlugin, { messages: { en: { 'user.not_found': 'No user has the id {id}' } } })
 */
function errorsPlugin (app: FastifyInstance, options: ErrorsPluginOptions): Promise<void> {
  return register(app, options)
}

declare namespace errorsPlugin {
  export { errorsPlugin as default, errorsPlugin }
  export {
    ajvPlugin, CodedError, declareErrors, defineError, defineHandler, errorChannelName, ErrorMapping, ExposeAsArg,
    SecurityErrors, serverOptions, standardValidatorCompiler, WebErrors
  }
  export type {
    BuiltInCode, CatalogEntry, CodedErrorOptions, CodedErrors, CustomFormat, DefinedError, EntryOf, ErrorDefinition,
    ErrorEntry, ErrorsBody, ErrorsPluginOptions, Format, Handled, Handler, HttpError, Messages, RequestPart,
    ThrowOptions
  }
}

// One CommonJS module serves `require` and `import`, so there is one copy of each class.
// Node finds the names for `import` only in assignments of this form.
module.exports = fastifyPlugin(errorsPlugin, metadata)
module.exports.default = errorsPlugin
module.exports.errorsPlugin = errorsPlugin
module.exports.ajvPlugin = ajvPlugin
module.exports.CodedError = CodedError
module.exports.declareErrors = declareErrors
module.exports.defineError = defineError
module.exports.defineHandler = defineHandler
module.exports.errorChannelName = errorChannelName
module.exports.ErrorMapping = ErrorMapping
module.exports.ExposeAsArg = ExposeAsArg
module.exports.SecurityErrors = SecurityErrors
module.exports.serverOptions = serverOptions
module.exports.standardValidatorCompiler = standardValidatorCompiler
module.exports.WebErrors = WebErrors

export = errorsPlugin
