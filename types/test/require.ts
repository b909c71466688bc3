import Fastify from 'fastify'
import { Type } from '@sinclair/typebox'
import asDefault, { type HttpError } from 'fastify-coded-errors'
import required = require('fastify-coded-errors')

Fastify().register(required, { log: (httpError: HttpError) => { console.log(httpError.status) } })
Fastify().register(asDefault)

const Typed = required.defineError({ code: 'a', args: Type.Object({ id: Type.Integer() }) })
export const id: number = new Typed({ id: 1 }).args.id
export const options: required.ErrorsPluginOptions = { errors: [Typed] }

// @ts-expect-error a code is a string
Type.String({ errorCode: 7 })
