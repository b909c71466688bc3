/** Narrows a value from outside. A list counts as an object. */
export function isObject (value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null
}
