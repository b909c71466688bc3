import { SetupError } from '../setup-error'
import { canonicalTag } from './language-tag'

export function requireTag (tag: string, option: string): string {
  const canonical = canonicalTag(tag)
  if (canonical !== undefined) return canonical
  throw new SetupError(`option '${option}' has '${tag}', which is no language tag such as 'en' or 'pt-BR'`)
}
