// A route's own error responses. It may send those by hand, while the plugin sends its own under the same statuses.
import type { ResponseObject, RouteResponses } from './responses'

export type Responses = Record<string, ResponseObject>

const errorKey = /^([45](\d\d|XX)|default)$/i

export function ownErrorKeys (responses: Responses): string[] {
  return Object.keys(responses).filter((key) => errorKey.test(key))
}

/** `shared` is what a `$ref` may name. */
export function allowBoth (responses: Responses, ownKeys: string[], ours: RouteResponses, shared: Responses): void {
  const own = new Map(ownKeys.map((key) => {
    const response = responses[key]
    return [key, shared[response?.$ref?.replace('#/components/responses/', '') ?? ''] ?? response]
  }))
  for (const [key, response] of own) {
    responses[key] = merge(response, (key === 'default' ? undefined : ours.listed[key]) ?? ours.any())
  }
  // A status that the plugin lists would hide the route's own range.
  for (const [key, listed] of Object.entries(ours.listed)) {
    const range = own.has(key) ? undefined : own.get(`${key[0]}XX`) ?? own.get('default')
    if (range?.content !== undefined) responses[key] = merge({ ...range, description: listed.description }, listed)
  }
}

function merge (own: ResponseObject | undefined, ours: ResponseObject): ResponseObject {
  if (own === undefined || own.$ref !== undefined) return own ?? ours
  const content = { ...ours.content, ...own.content }
  for (const [type, { schema }] of Object.entries(own.content ?? {})) {
    const added = ours.content![type]
    if (added !== undefined) content[type] = { ...content[type], schema: { anyOf: [schema ?? {}, added.schema] } }
  }
  return { ...own, content, ...(ours.headers && { headers: { ...ours.headers, ...own.headers } }) }
}
