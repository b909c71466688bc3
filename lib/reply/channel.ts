import { channel } from 'node:diagnostics_channel'
import type { HttpError } from '../../types'

/** The name of the `node:diagnostics_channel` on which each `HttpError` is published. */
export const errorChannelName = 'fastify-coded-errors.error'

const errorChannel = channel(errorChannelName)

export function publish (httpError: HttpError): void {
  if (errorChannel.hasSubscribers) errorChannel.publish(httpError)
}
