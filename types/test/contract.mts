import Fastify from 'fastify'
import { Type } from '@sinclair/typebox'
import { type } from 'arktype'
import { Type as Type1 } from 'typebox'
import * as v from 'valibot'
import { z } from 'zod'
import errorsPlugin, { declareErrors, defineError, standardValidatorCompiler, WebErrors, type DefinedError, type EntryOf, type ErrorDefinition } from 'fastify-coded-errors'
import { byField, readErrors } from 'fastify-coded-errors/client'
import { withErrors } from 'fastify-coded-errors/openapi'
import { assertCompatible } from 'fastify-coded-errors/testing'
import { expectType, use } from './expect.mjs'

const app = Fastify().setValidatorCompiler(standardValidatorCompiler)

// Every kind of schema types the arguments and a validated value.
const OfTypeBox1 = defineError({ code: 'a', args: Type1.Object({ id: Type1.Integer(), hint: Type1.Optional(Type1.String()) }) })
expectType<number>()(new OfTypeBox1({ id: 1 }).args.id)
// @ts-expect-error an argument has the wrong type
use(new OfTypeBox1({ id: '1' }))
expectType<number>()(new (defineError({ code: 'a', args: z.object({ id: z.number() }) }))({ id: 1 }).args.id)
expectType<number>()(app.codedErrors.validate(Type1.Object({ n: Type1.Integer() }), {}).n)
expectType<string[]>()(app.codedErrors.validate(Type1.Array(Type1.String()), []))
expectType<number>()(app.codedErrors.validate(z.string().transform(Number), ''))
expectType<number>()(app.codedErrors.validate(v.object({ n: v.number() }), {}).n)
expectType<number>()(app.codedErrors.validate(type({ n: 'number' }), {}).n)
Type1.String({ errorCode: { minLength: 'short' } })
// @ts-expect-error a code is a string
Type1.String({ errorCode: 7 })

// A class keeps its code and its status.
const Taken = defineError({ code: 'taken', args: ['username'] })
const Quota = defineError({ code: 'quota', status: 429, args: Type.Object({ limit: Type.Integer(), until: Type.Date() }), description: 'Wait.' })
const Closed = defineError({ code: 'closed', status: 410 })
expectType<400>()(Taken.status)
expectType<429>()(Quota.status)
expectType<'closed'>()(new Closed().code)
expectType<429>()(WebErrors.TooManyRequests.status)

type Entry = EntryOf<typeof Taken | typeof Quota | typeof Closed | typeof WebErrors.TooManyRequests>
for (const entry of readErrors<Entry>('')) {
  expectType<'taken' | 'quota' | 'closed' | 'web.too_many_requests'>()(entry.code)
  if (entry.code === 'quota') expectType<{ limit: number, until: string }>()({ ...entry.arguments })
  if (entry.code === 'taken') expectType<unknown>()(entry.arguments.username)
  // @ts-expect-error it is another code's
  if (entry.code === 'taken') use(entry.arguments.limit)
}
expectType<string>()(byField(readErrors({})).email[0].message)

// Wider types still fit.
declare const definition: ErrorDefinition
expectType<number>()(defineError(definition).status)
export const wide: Array<DefinedError<{ username: unknown }>> = [Taken, defineError<'username'>({ code: 'b', status: 409, args: ['username'] })]
export class Special extends Taken {}

declareErrors(app, [Quota, 'payment.declined'])
declareErrors(Fastify({ http2: true }), [])
use(withErrors(app, { openapi: {} }, { components: true }))
assertCompatible(JSON.parse('[]'), app.codedErrors.catalog())
app.register(errorsPlugin, {
  messages: ['i18n/errors.properties', new URL('file:///messages'), { en: { a: 'b' } }],
  format: ['fastify', { contentType: 'text/csv', render: () => '', schema: Type.String() }],
  warnUndeclared: true
})
