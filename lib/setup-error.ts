const PREFIX = 'fastify-coded-errors: '

/** A mistake in how the app set the plugin up. It stops start-up. */
export class SetupError extends Error {
  readonly code = 'FST_CODED_ERRORS_SETUP'

  constructor (problem: string, options?: ErrorOptions) {
    super(PREFIX + problem, options)
  }

  get problem (): string {
    return this.message.slice(PREFIX.length)
  }
}
