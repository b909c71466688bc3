// The routes that were there before the plugin loaded, and which its onRoute hook therefore never saw.
import type { FastifyInstance } from 'fastify'

export interface EarlierRoutes {
  /** Declared before the plugin: their errors get Fastify's default reply. */
  uncovered: string[]
  /** Declared after a `register` that was not awaited: their errors are handled, but their codes are not known. */
  unseen: string[]
}

/** Returns the way to ask about them once the app is ready, when each has its final error handler. */
export function noteEarlierRoutes (app: FastifyInstance, handlerName: string): () => EarlierRoutes {
  const earlier = listRoutes(app)
  return () => {
    const routes = earlier.size === 0 ? [] : [...listRoutes(app)].filter(([route]) => earlier.has(route))
    const withHandler = (name: string): string[] => routes.filter(([, handler]) => handler === name).map(([route]) => route)
    return { uncovered: withHandler('defaultErrorHandler'), unseen: withHandler(`bound ${handlerName}`) }
  }
}

/** `METHOD /url` with the name of its error handler. Fastify shows its routes only as a printed tree. */
function listRoutes (app: FastifyInstance): Map<string, string | undefined> {
  const routes = new Map<string, string | undefined>()
  const path: string[] = []
  let names: string[] = []
  for (const line of app.printRoutes({ includeMeta: ['errorHandler'] }).split('\n')) {
    const node = /^([│ ]*)[├└]── (\(empty root node\)|\S*)/.exec(line)
    if (node !== null) path.splice(node[1]!.length / 4, Infinity, node[2] === '(empty root node)' ? '' : node[2]!)
    const methods = / \(([A-Z, -]+)\)( \{.*)?$/.exec(line)?.[1]
    if (methods !== undefined) names = methods.split(', ').map((method) => `${method} ${path.join('')}`)
    const handler = /• \(errorHandler\) "(.*)\(\)"/.exec(line)?.[1]
    // Until it is ready, a route with a handler of its own prints no name.
    for (const name of names) routes.set(name, handler ?? routes.get(name))
  }
  for (const name of routes.keys()) if (name.startsWith('HEAD ') && routes.has(`GET${name.slice(4)}`)) routes.delete(name)
  return routes
}
