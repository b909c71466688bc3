// A thrown value in, a status and entries out.
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { logFault } from '../callbacks'
import type { Settings } from '../options'
import { causesOf } from '../thrown/causes'
import { grantStatus, leavesOut } from '../thrown/gate'
import { isObject } from '../unknown'
import { aggregateRows } from './aggregate'
import { coversCauses, readingUnder } from './claim'
import { codedRows } from './coded'
import { appRows, runHandle } from './handlers'
import { mappedRows, withMapping } from './mapped'
import { createOverride } from './overrides'
import { fromWrapper, hasStatusFromPlugin, packageRows } from './packages'
import { attemptsIn } from './packages/auth/plugins'
import { withSentFields } from './packages/database/fields'
import { coded } from './rows'
import { fromStatus } from './status'
import { compileTable } from './table'

type Classify = (error: unknown, context: ErrorContext) => ReplyDraft

export function createClassify (settings: Settings): Classify {
  const { handlers, mappings, trustStatus, fallback } = settings
  const override = createOverride(settings)
  const unknown = override({ ...coded('unknown_error'), suspect: true })
  const byApp = compileTable([...appRows(handlers), ...codedRows, ...aggregateRows(classify, settings)])
  const byPackage = compileTable(packageRows(settings))
  const byBundle = compileTable(mappedRows(mappings))

  /** In the order that "Which reading wins" in docs/errors.md gives. */
  function read (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const ofApp = byApp(error, context) ?? firstOf(attemptsIn(error), (attempt) => byApp(attempt, context))
    if (ofApp !== undefined) return ofApp

    const claim = grantStatus(error, trustStatus || hasStatusFromPlugin(error, context), context.replyStatus)
    const reading = byPackage(error, context)
    const known = readingUnder(claim, reading) ?? byBundle(error, context)
    if (known !== undefined) return known

    const asksCauses = reading === undefined && !coversCauses(claim)
    const ofCause = asksCauses ? readingUnder(claim, readCauses(error, context)) : undefined
    if (ofCause !== undefined || claim === undefined) return ofCause

    const ofStatus = fromStatus({ error, claim, reading }, context, settings)
    return ofStatus && withMapping(ofStatus, error, mappings)
  }

  function readCauses (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const causes = [...attemptsIn(error), ...causesOf(error)]
    const readOne = (cause: Thrown): ReplyDraft | undefined =>
      byApp(cause, context, true) ?? byPackage(cause, context, true) ?? byBundle(cause, context)
    return firstOf(causes, readOne) ?? firstOf([error, ...causes], (link) => fromWrapper(link, settings))
  }

  function askFallback (error: unknown, context: ErrorContext): ReplyDraft | undefined {
    try {
      const draft = fallback && runHandle(fallback, error, context)
      return draft && { ...draft, suspect: true }
    } catch (fault) {
      logFault(context.logger, 'the fallback', fault)
      return undefined
    }
  }

  function classify (error: unknown, context: ErrorContext): ReplyDraft {
    let draft: ReplyDraft | undefined
    try {
      draft = isObject(error) ? read(error, context) : byApp(error, context)
      if (draft !== undefined && isObject(error) && leavesOut(draft, error)) draft = { ...draft, untold: error }
    } catch (fault) {
      logFault(context.logger, 'reading the error', fault)
    }
    draft ??= askFallback(error, context)
    if (draft === undefined) return unknown
    return settings.databaseFields ? withSentFields(override(draft), context.request) : override(draft)
  }

  return classify
}

function firstOf<Item> (items: readonly Item[], read: (item: Item) => ReplyDraft | undefined): ReplyDraft | undefined {
  for (const item of items) {
    const draft = read(item)
    if (draft !== undefined) return draft
  }
  return undefined
}
