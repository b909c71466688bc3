import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import * as Sentry from '@sentry/node'
import { errorChannelName } from 'fastify-coded-errors'

/** For `integrations` in Sentry.init(). Its own decides before an error has its status, so it must report none. */
export const quietFastify = Sentry.fastifyIntegration({ shouldHandleError: () => false })

/** Reports each error that became a 5xx, and returns the way to stop. */
export function reportErrors () {
  function report ({ status, errors: [{ code }], fingerprint, originalError }) {
    if (status >= 500) Sentry.captureException(originalError, { tags: { status, code, reference: fingerprint } })
  }

  subscribe(errorChannelName, report)
  return () => unsubscribe(errorChannelName, report)
}
