/// <reference path="./typebox-esm.mts" preserve="true" />
/// <reference path="./typebox-1.mts" preserve="true" />
import type {} from '@sinclair/typebox'
import type {} from 'fastify'
import type { BuiltInCode, CodedErrors, ErrorClass, ErrorCodeKeyword, Offering } from './index'

declare module 'fastify' {
  interface FastifyInstance {
    codedErrors: CodedErrors
  }

  interface FastifyContextConfig {
    /** The errors that this route can give, as classes or codes, for the catalogue and OpenAPI. */
    errors?: ReadonlyArray<ErrorClass | Offering<BuiltInCode>> | undefined
    /** With `'team'`, the route looks under `labels.team.` and `values.team.` first. */
    labels?: string | undefined
  }

  interface FastifySchema {
    /** Enforced with the option `validation.cookies`. */
    cookies?: unknown
  }
}

declare module '@sinclair/typebox' {
  interface SchemaOptions {
    /** The code of this schema's violations: one for all, or one for each keyword. */
    errorCode?: ErrorCodeKeyword | undefined
  }
}
