// `new CodedError(code, { args, message: 'Order {id} is closed' })` is sent with its braces. A warning says so.
import type { EntryDraft, ErrorContext } from '../../types/internal'
import { warn } from '../notices'

// An app may put its codes together from what clients send.
const MAX_CODES = 1000

export function watchBraces (): (entry: EntryDraft, context: ErrorContext) => void {
  const warned = new Set<string>()
  return ({ code, args, template }, { logger }) => {
    const isText = template?.parts.length === 1 && template.source.includes('{')
    if (!isText || warned.has(code) || warned.size === MAX_CODES) return
    const names = Object.keys(args).flatMap((name, position) => [name, position])
    const name = names.find((one) => template.source.includes(`{${one}}`))
    if (name === undefined) return
    warned.add(code)
    const problem = `the message of '${code}' has {${name}}, but a message that is made at the throw is sent as it is`
    warn(logger, { code: 'PLACEHOLDER', text: `${problem}: use a template literal, or defineError` }, { code })
  }
}
