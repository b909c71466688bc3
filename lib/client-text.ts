// The texts of a client: reading them, and the bounds for those that a reply repeats.
export const MAX_TEXT = 100
export const MAX_PATH = 200
export const JSON_MEDIA = 'application/json'

/** Cuts a text, but never through a surrogate pair. */
export function cut (text: string, length: number): string {
  if (text.length <= length) return text
  return text.slice(0, text.codePointAt(length - 1)! > 0xffff ? length - 1 : length)
}

/** The path of a request target, without its query. */
export function pathOf (url: string): string {
  const end = url.search(/[?#]/)
  return end === -1 ? url : url.slice(0, end)
}

/** A `Content-Type` without its parameters. */
export function mediaTypeOf (contentType = ''): string {
  const end = contentType.indexOf(';')
  return (end === -1 ? contentType : contentType.slice(0, end)).trim().toLowerCase()
}
