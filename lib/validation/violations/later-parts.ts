// The parts behind the one that Fastify has refused may have async schemas. The reply waits for those.
import type { FastifyRequest } from 'fastify'
import type { Thrown, Verdict } from '../../../types/internal'
import { attempt, isThenable } from '../../unknown'
import { awaitValidator, copyFor, type Validator } from '../validators/examine'
import { compiledFor, parts, partsAfter } from './parts'

export type LaterVerdicts = ReadonlyMap<string, Verdict>

/** AJV's validators say whether they are async. Only running any other tells. */
const mayWait = ({ schemaEnv, $async }: Validator): boolean => typeof schemaEnv !== 'object' || $async === true

/** There are none unless the error is the request's refusal, or an aggregate that holds it. */
export function laterVerdictsOf (
  error: unknown,
  request: FastifyRequest,
  hasCookies: boolean
): LaterVerdicts | Promise<LaterVerdicts> | undefined {
  const refusal = attempt(() => refusalIn(error, request))
  const failed = refusal && parts.find(({ schemaKey }) => schemaKey === refusal.validationContext)
  if (failed === undefined) return undefined

  const verdicts = new Map<string, Verdict>()
  const pending: unknown[] = []
  for (const part of partsAfter(failed, hasCookies)) {
    const verdict = attempt(() => {
      const compiled = compiledFor(part, request)
      if (compiled.validate === undefined || !mayWait(compiled.validate)) return undefined
      // On a copy, since the handler may still read the request.
      const data = copyFor(compiled, Reflect.get(request, part.requestKey))
      return awaitValidator(compiled.validate, { data }, 'data')
    })
    if (isThenable(verdict)) pending.push(verdict.then((settled) => verdicts.set(part.in, settled)))
    else if (verdict !== undefined) verdicts.set(part.in, verdict)
  }
  return pending.length === 0 ? verdicts : Promise.all(pending).then(() => verdicts)
}

/** Fastify gives a 500 to a validator that has crashed. */
function refusalIn (error: unknown, { validationError }: FastifyRequest): Thrown | undefined {
  const isHeld = error instanceof AggregateError && error.errors.includes(validationError)
  const refusal = (isHeld ? validationError : error) as Thrown | undefined
  return refusal?.validationContext !== undefined && refusal.statusCode !== 500 ? refusal : undefined
}
