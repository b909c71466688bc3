/** A mistake in how the app set the plugin up. It stops start-up. */
export class SetupError extends Error {
  readonly code = 'FST_CODED_ERRORS_SETUP'

  constructor (problem: string, options?: ErrorOptions) {
    super(`fastify-coded-errors: ${problem}`, options)
  }
}
