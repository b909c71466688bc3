import Fastify from 'fastify'
import { Type } from '@sinclair/typebox'
import errorsPlugin, {
  CodedError, defineError, type BuiltInCode, type EntryOf, type ErrorsPluginOptions, type Handled
} from 'fastify-coded-errors'
import { byField, readErrors } from 'fastify-coded-errors/client'
import 'fastify-coded-errors/nestjs'
import { withErrors } from 'fastify-coded-errors/openapi'
import { assertErrors } from 'fastify-coded-errors/testing'

type AllUndefined<Options> = { [Name in keyof Options]-?: undefined }
type Members<Name extends keyof ErrorsPluginOptions> = Extract<ErrorsPluginOptions[Name], object>

// An optional member takes `undefined`.
declare const none: AllUndefined<ErrorsPluginOptions>
declare const validation: AllUndefined<Members<'validation'>>
declare const database: AllUndefined<Members<'database'>>
const app = Fastify({ http2: true })
await app.register(errorsPlugin, none)
await app.register(errorsPlugin, { validation, database, overrides: { mine: { status: undefined } } })
export const handled: Handled = { status: 409, code: 'a', field: undefined, message: undefined, headers: undefined }
export const Defined = defineError({ code: 'a', message: undefined, description: undefined, stack: undefined })
export const error = new CodedError('a', { status: undefined, field: undefined, headers: undefined, args: undefined })
withErrors(app, {}, { components: undefined })
assertErrors({ statusCode: 400, body: '' }, { status: undefined, codes: undefined })

// HTTP/2
app.setNotFoundHandler(app.codedErrors.notFound)
app.get('/', (request) => app.codedErrors.handle(error, { request, locale: undefined }))

// Built-in codes complete, and any other string is taken.
export const code: BuiltInCode = 'web.no_handler'
// @ts-expect-error it is misspelt
export const misspelt: BuiltInCode = 'web.no_handlr'
app.get('/', { config: { errors: ['data.not_found', 'mine', Defined] } }, () => 1)
Type.String({ errorCode: { minLength: 'short', myKeyword: 'mine' } })

const entries = readErrors<EntryOf<typeof Defined | BuiltInCode>>('')
export const supportId: string | undefined = entries.fingerprint
export const limits = entries.map((entry) => entry.code === 'validation.min_length' && entry.arguments?.min)
export const hasCrashed = byField(entries, { in: 'body' })['']?.some((entry) => entry.code === 'unknown_error')
// @ts-expect-error no such code
export const never = entries.some((entry) => entry.code === 'unknown')
