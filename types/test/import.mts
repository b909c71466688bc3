import Fastify from 'fastify'
import swagger from '@fastify/swagger'
import { Type, type Static } from '@sinclair/typebox'
import { Ajv } from 'ajv'
import i18next from 'i18next'
import errorsPlugin, { ajvPlugin, CodedError, defineError, defineHandler, SecurityErrors, serverOptions, WebErrors, type HttpError } from 'fastify-coded-errors'
import { ErrorsBodySchema, withErrors } from 'fastify-coded-errors/openapi'
import { assertErrors } from 'fastify-coded-errors/testing'
import { expectType, use } from './expect.mjs'

const Typed = defineError({ code: 'user.not_found', status: 404, args: Type.Object({ id: Type.Integer(), hint: Type.Optional(Type.String()) }) })
expectType<number>()(new Typed({ id: 1 }, { field: 'id' }).args.id)
expectType<'user.not_found'>()(Typed.code)
// @ts-expect-error an argument is missing
use(new Typed({}))
// @ts-expect-error an argument is misspelt
use(new Typed({ id: 1, hnit: 'x' }))
// @ts-expect-error an argument has the wrong type
use(new Typed({ id: '1' }))

const Named = defineError({ code: 'user.taken', args: ['username'] })
use(new Named({ username: 'kim' }))
// @ts-expect-error an argument is misspelt
use(new Named({ usernme: 'kim' }))
// @ts-expect-error the arguments are missing
use(new Named())

const Plain = defineError({ code: 'plain' })
use([new Plain(), new Plain({ cause: 1 }), new SecurityErrors.AccessDenied(), new WebErrors.TooManyRequests(), new WebErrors.MissingPart({ name: 'a' })])
// @ts-expect-error it has no arguments
use(new Plain({ id: 1 }))
// @ts-expect-error the name is missing
use(new WebErrors.MissingPart())
expectType<number>()(new CodedError('a', { args: { id: 7 } }).args.id)

class Declined extends Error {
  constructor (readonly reason: string) { super() }
}

const app = Fastify({ ...serverOptions, ajv: { plugins: [ajvPlugin] } })
use(Fastify({ ...serverOptions, http2: true }).register(errorsPlugin))
expectType<Ajv>()(ajvPlugin(new Ajv()))

await app.register(errorsPlugin, {
  i18next,
  format: ['problem', (httpError) => ({ status: httpError.status }), { contentType: 'text/plain', render: ({ errors }) => errors[0].message }],
  errors: [Typed, Plain, Declined],
  handlers: [
    { type: Declined, handle: { status: 402, code: 'payment.declined', expose: ['reason'] } },
    { name: 'TimeoutError', handle: (error, request) => ({ status: 504, code: 'slow', args: { text: error.message, url: request?.url } }) },
    { canHandle: (error) => error === null, handle: () => ({ status: 422, errors: [{ code: 'a', field: 'b' }] }) },
    defineHandler({ type: Declined, handle: (error) => ({ status: 402, code: error.reason }) }),
    defineHandler({ type: Typed, handle: (error) => error.args.id > 1 ? undefined : { status: 410, code: 'gone' } })
  ]
})
// @ts-expect-error no such value
app.register(errorsPlugin, { exposeArguments: 'sometimes' })
// @ts-expect-error no such property
defineHandler({ type: Declined, handle: (error) => ({ status: 402, code: error.raeson }) })

Type.String({ errorCode: { minLength: 'short' } })
// @ts-expect-error a code is a string
Type.String({ errorCode: 7 })

app.get('/', { config: { errors: [Typed] }, schema: { cookies: Type.Object({}) } }, () => 1)
app.get('/', { config: { errors: ['payment.declined'] } }, () => 1)
// @ts-expect-error neither a class nor a code
app.get('/', { config: { errors: [7] } }, () => 1)

expectType<HttpError>()(app.codedErrors.handle(null, { locale: 'de' }))
expectType<number>()(app.codedErrors.validate(Type.Object({ n: Type.Integer() }), {}).n)
expectType<unknown>()(app.codedErrors.validate({ type: 'string' }, ''))

await app.register(swagger, withErrors(app, { openapi: { info: { title: 'Users', version: '1' } }, transform: ({ schema, url }) => ({ schema, url }) }))
assertErrors(await app.inject('/'), { status: 404, codes: ['a'] })
declare const body: Static<typeof ErrorsBodySchema>
expectType<string>()(body.errors[0].code)
