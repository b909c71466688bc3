// Errors in AJV's style. ajv-errors replaces those that the app has worded by one that holds them.
import type { Args } from '../../../../types'
import { splitPointer } from '../../schema/path'
import { ruleOf } from '../../schema/rules'
import { appsText, type Violation } from '../../schema/violation'
import { MAX_ISSUES } from '../adapter'

export interface ReportedError {
  readonly keyword?: string
  readonly instancePath?: string
  readonly schemaPath?: string
  readonly params?: Args
  readonly message?: string
}

const isWorded = ({ keyword }: ReportedError): boolean => keyword === 'errorMessage'
const innerErrors = ({ params }: ReportedError): ReportedError[] => params!.errors as ReportedError[]
const keyOf = (keyword: unknown, path: readonly unknown[]): string => JSON.stringify([keyword, ...path.map(String)])

export function withoutWording (errors: readonly ReportedError[]): ReportedError[] {
  return errors.flatMap((error) => isWorded(error) ? innerErrors(error) : error).slice(0, MAX_ISSUES)
}

export function lastError (errors: readonly ReportedError[]): ReportedError | undefined {
  const last = errors.at(-1)
  return last !== undefined && isWorded(last) ? innerErrors(last).at(-1) : last
}

/** The properties that an error is about, where it is reported at the object that has or lacks them. */
export function namesIn ({ params = {} }: ReportedError): string[] | undefined {
  const absent = params.missingProperty ?? params.requiredProperties
  const unknown = params.additionalProperty ?? params.additionalProperties ?? params.unevaluatedProperty
  const names = absent ?? unknown ?? params.propertyName
  return names === undefined ? undefined : [names].flat().slice(0, MAX_ISSUES).map(String)
}

export function pathOfError (error: ReportedError): string[] {
  return [...splitPointer(error.instancePath ?? ''), ...(namesIn(error)?.slice(0, 1) ?? [])]
}

export function withAppsWording (
  violations: readonly Violation[],
  errors: readonly ReportedError[]
): readonly Violation[] {
  if (!errors.some(isWorded)) return violations
  const texts = new Map<string, string | undefined>()
  for (const worded of errors.filter(isWorded).slice(0, MAX_ISSUES)) {
    for (const error of innerErrors(worded).slice(0, MAX_ISSUES)) {
      texts.set(keyOf(error.keyword, pathOfError(error)), worded.message)
    }
  }
  return violations.map((violation) => {
    const keywords = [violation.keyword, ...(ruleOf(violation.keyword).aliases ?? [])]
    const text = appsText(keywords.map((keyword) => texts.get(keyOf(keyword, violation.path))).find(Boolean))
    return text === undefined ? violation : { ...violation, text }
  })
}
