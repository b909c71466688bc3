// `validation.cookies`. A preHandler hook, so that cookies have their turn after the parts that Fastify validates.
import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Verdict } from '../../types/internal'
import { isThenable } from '../unknown'
import { awaitValidator } from '../validation/validators/examine'
import { cookieValidator } from '../validation/violations/parts'
import { formatWithoutStack } from '../validation/violations/schema-error-formatter'

export function checkCookies (request: FastifyRequest, _reply: FastifyReply, done: (error?: Error) => void): void {
  const validate = request.validationError === undefined ? cookieValidator(request) : undefined
  const holder = request as unknown as Record<string, unknown>
  if (validate === undefined) return done()
  if (!holder.cookies) return done(new Error('validation.cookies needs @fastify/cookie to have parsed the cookies'))

  function refuse (failure: unknown): void {
    const error = failure instanceof Error
      ? failure
      : Object.assign(formatWithoutStack(failure as never, 'cookies'), { validation: failure })
    const { statusCode = 400 } = error as { statusCode?: number }
    Object.assign(error, { statusCode, code: 'FST_ERR_VALIDATION', validationContext: 'cookies' })
    if (!request.routeOptions.attachValidation) return done(error)
    request.validationError = error as never
    done()
  }

  function conclude (verdict: Verdict): void {
    if (verdict.state === 'failed') refuse(verdict.failure)
    else done(verdict.state === 'crashed' ? verdict.fault as Error : undefined)
  }

  const verdict = awaitValidator(validate, holder, 'cookies')
  if (!isThenable(verdict)) return conclude(verdict)
  if (validate.schemaEnv === true) verdict.then(conclude)
  else done(new Error('validation.cookies cannot run an async schema of this validator'))
}
