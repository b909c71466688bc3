// fetch() sends a string as text/plain unless it is told otherwise, and Fastify then hands the JSON on unparsed.
import { fieldAt } from '../schema/field'
import { declaredTypes } from '../schema/shape'
import { plainViolation, type Examination } from '../schema/violation'

/** For a body that came as text/plain. Where its schema wants an object or a list, the content type is at fault. */
export function blamingContentType (found: Examination): Examination {
  const { violations, input: { root, data } } = found
  // AJV may have coerced the text into a list.
  const [text, second] = Array.isArray(data) ? data : [data]
  const types = fieldAt(root, []).reach.flatMap(({ schema }) => declaredTypes(schema))
  const type = types.find((one) => one === 'object' || one === 'array')
  const isAtFault = typeof text === 'string' && second === undefined && type !== undefined && !types.includes('string')
  if (!isAtFault) return found

  const whole = violations.find(({ keyword, path }) => path.length === 0 && ['type', 'anyOf'].includes(keyword)) ??
    { ...plainViolation('type', text), params: { type } }
  return { ...found, violations: [{ ...whole, params: { ...whole.params, sentAs: 'text/plain' } }] }
}
