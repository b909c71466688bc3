import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { SpanStatusCode, trace } from '@opentelemetry/api'
import { errorChannelName } from 'fastify-coded-errors'

/** Marks the active span with each error, and returns the way to stop. */
export function markSpans () {
  function mark ({ status, errors: [{ code }], fingerprint, originalError }) {
    const span = trace.getActiveSpan()
    span?.setAttributes({ 'error.code': code, 'error.fingerprint': fingerprint })
    // By OpenTelemetry's conventions, a 4xx is no failure of a server span.
    if (span === undefined || status < 500) return
    span.setAttribute('error.type', code).setStatus({ code: SpanStatusCode.ERROR })
    if (originalError instanceof Error) span.recordException(originalError)
  }

  subscribe(errorChannelName, mark)
  return () => unsubscribe(errorChannelName, mark)
}
