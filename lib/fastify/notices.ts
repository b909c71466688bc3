// What the plugin tells the app's developers at start-up.
import type { FastifyInstance } from 'fastify'

export interface Route {
  readonly method: string
  readonly url: string
}

const MAX_NAMED = 20

export function warn (app: FastifyInstance, text: string): void {
  app.log.warn(`fastify-coded-errors: ${text}`)
}

export function inform (app: FastifyInstance, text: string): void {
  app.log.info(`fastify-coded-errors: ${text}`)
}

export function nameRoutes (routes: readonly Route[]): string {
  const names = routes.slice(0, MAX_NAMED).map(({ method, url }) => `${method} ${url}`).join(', ')
  return routes.length > MAX_NAMED ? `${names} and ${routes.length - MAX_NAMED} more` : names
}
