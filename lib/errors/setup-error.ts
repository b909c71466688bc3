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

function editDistance (a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1]
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, above[j]! + (a[i] === b[j] ? 0 : 1)))
    above = row
  }
  return above[b.length]!
}
