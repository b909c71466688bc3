// A thrown value in, a status and entries out.
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { logFault } from '../callbacks'
import type { Settings } from '../options'
import { isObject } from '../unknown'
import { aggregateRows } from './aggregate'
import { causesOf } from './causes'
import { claimOf, coversCauses, readingUnder, type StatusClaim } from './claim'
import { codedRows } from './coded'
import { appRows, runHandle } from './handlers'
import { mappedRows, withMapping } from './mapped'
import { createOverride } from './overrides'
import { fromWrapper, packageRows } from './packages'
import { attemptsIn } from './packages/auth/plugins'
import { withSentFields } from './packages/database/fields'
import { coded } from './rows'
import { fromStatus } from './status'
import { compileTable } from './table'

/** An error on its way down the steps. */
interface Hearing {
  readonly error: Thrown
  readonly context: ErrorContext
  /** What was made of it or of a cause, and did not hold against its status. */
  outranked: ReplyDraft | undefined
}

type Classify = (error: unknown, context: ErrorContext) => ReplyDraft

export function createClassify (settings: Settings): Classify {
  const { handlers, mappings, trustStatus, fallback } = settings
  const override = createOverride(settings)
  const unknown = override(coded('unknown_error'))
  const byApp = compileTable([...appRows(handlers), ...codedRows, ...aggregateRows(classify, settings)])
  const byPackage = compileTable(packageRows(settings))
  const byBundle = compileTable(mappedRows(mappings))

  // The order of precedence, as "Which reading wins" in docs/errors.md gives it
  const steps = [appsOwn, knownPackage, bundlesMapping, errorsStatus, causes, otherStatus, appsFallback]

  function appsOwn ({ error, context }: Hearing): ReplyDraft | undefined {
    return byApp(error, context) ?? firstOf(attemptsIn(error), (attempt) => byApp(attempt, context))
  }

  function knownPackage (hearing: Hearing): ReplyDraft | undefined {
    return unlessOutranked(byPackage(hearing.error, hearing.context), hearing)
  }

  function bundlesMapping ({ error, context }: Hearing): ReplyDraft | undefined {
    return byBundle(error, context)
  }

  function errorsStatus (hearing: Hearing): ReplyDraft | undefined {
    return coversCauses(claimIn(hearing)) ? otherStatus(hearing) : undefined
  }

  function causes (hearing: Hearing): ReplyDraft | undefined {
    const { error, context, outranked } = hearing
    if (outranked !== undefined || coversCauses(claimIn(hearing))) return undefined
    const inner = [...attemptsIn(error), ...causesOf(error)]
    const read = (cause: Thrown): ReplyDraft | undefined =>
      byApp(cause, context, true) ?? byPackage(cause, context, true) ?? byBundle(cause, context)
    const reading = firstOf(inner, read) ?? firstOf([error, ...inner], (link) => fromWrapper(link, settings))
    return unlessOutranked(reading, hearing)
  }

  function otherStatus (hearing: Hearing): ReplyDraft | undefined {
    const claim = claimIn(hearing)
    const draft = claim && fromStatus({ ...hearing, claim }, settings)
    return draft && withMapping(draft, hearing.error, mappings)
  }

  function appsFallback ({ error, context }: Hearing): ReplyDraft | undefined {
    try {
      const draft = fallback && runHandle(fallback, error, context)
      return draft && { ...draft, suspect: true }
    } catch (fault) {
      logFault(context.logger, 'the fallback', fault)
      return undefined
    }
  }

  const claimIn = ({ error, context }: Hearing): StatusClaim | undefined => claimOf(error, context, trustStatus)

  function unlessOutranked (reading: ReplyDraft | undefined, hearing: Hearing): ReplyDraft | undefined {
    const claim = reading && claimIn(hearing)
    hearing.outranked = reading
    return claim === undefined ? reading : readingUnder(claim, reading!)
  }

  function classify (error: unknown, context: ErrorContext): ReplyDraft {
    const hearing: Hearing = { error: error as Thrown, context, outranked: undefined }
    let draft: ReplyDraft | undefined
    try {
      draft = isObject(error) ? firstOf(steps, (step) => step(hearing)) : byApp(error, context) ?? appsFallback(hearing)
    } catch (fault) {
      logFault(context.logger, 'reading the error', fault)
      draft = appsFallback(hearing)
    }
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
