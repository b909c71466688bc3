// The option `guidance`: whether to try again, and where to read more.
import type { Guidance } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { codes, httpCodes, isBuiltInCode, type CodeDeclaration } from '../codes'
import type { Settings } from '../options'

type Guided = Pick<EntryDraft, 'code' | 'formerCode' | 'retryable'>

const passingStatuses: ReadonlySet<number> = new Set([408, 425, 429, 502, 503, 504])

export function guidanceFor (entry: Guided, status: number, { guidance, docs }: Settings): Guidance | undefined {
  if (!guidance) return undefined
  const retryable = entry.retryable ?? isRetryable(entry, status)
  return docs === undefined ? { retryable } : { retryable, doc_url: linkTo(docs, entry.code) }
}

/** A built-in code says the same under any code and status that `overrides` gives it. */
function isRetryable ({ code, formerCode = code }: Guided, status: number): boolean {
  if (isBuiltInCode(formerCode)) return (codes[formerCode] as CodeDeclaration).retryable === true
  return passingStatuses.has(httpCodes.get(formerCode) ?? status)
}

export function linkTo (base: string, code: string): string {
  return base + (/^[\w.:-]+$/.test(code) ? code : encodeURIComponent(code.toWellFormed()).replaceAll('%3A', ':'))
}
