import { editDistance } from './typos'

/** A mistake in how the app set the plugin up. It stops start-up. */
export class SetupError extends Error {
  readonly code = 'FST_CODED_ERRORS_SETUP'

  constructor (problem: string, options?: ErrorOptions) {
    super(`fastify-coded-errors: ${problem}`, options)
  }
}

/** ` (did you mean 'x'?)` for the candidate nearest to a misspelt name, or nothing if there is none. */
export function suggestion (name: string, candidates: Iterable<string>, maxDistance = 3): string {
  const [nearest] = [...candidates]
    .map((candidate) => ({ candidate, distance: editDistance(name.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
  return nearest === undefined || nearest.distance > maxDistance ? '' : ` (did you mean '${nearest.candidate}'?)`
}
