// Tells the app where Fastify refuses what its schema allows. Nothing else has the data as it was sent, and can tell.
import type { FastifyRequest } from 'fastify'
import { logNotice } from '../../notices'
import { fieldAt } from '../schema/field'
import type { Examination, Violation } from '../schema/violation'

// A recursive schema has no end of places.
const MAX_PLACES = 100

const cures: Record<NonNullable<Violation['causedBy']>, string> = {
  coerceTypes: 'use anyOf or a list of types in place of oneOf, or validate this route without coercion',
  removeAdditional: 'use the discriminator keyword, or set removeAdditional to false',
  useDefaults: 'change the default, or move it into the handler'
}

const warned = new WeakMap<object, Set<string>>()

export function warnOfFalseRefusals ({ falseRefusals = [], input }: Examination, request: FastifyRequest): void {
  for (const { path, modifiedAt = path, causedBy } of falseRefusals) {
    const { config, method, url } = request.routeOptions
    const places = warned.get(config) ?? new Set<string>()
    // Keys that the schema does not name are the client's text.
    const names = modifiedAt.map((key, level) => {
      return fieldAt(input.root, modifiedAt.slice(0, level)).names.has(`${key}`) ? key : '*'
    })
    const place = [input.part, ...names].join('.')
    if (places.has(place) || places.size === MAX_PLACES) continue
    warned.set(config, places.add(place))
    const problem = `${String(method)} ${url} refused a value at ${place} that is valid as it was sent`
    const text = `${problem}, because of AJV's option ${causedBy}: ${cures[causedBy!]}`
    logNotice(request.log, { code: 'FALSE_REFUSAL', text }, { place, option: causedBy })
  }
}
