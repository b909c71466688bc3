// ajv-errors replaces the errors that the app has worded by one that holds them.
import { splitPointer } from '../../schema/path'
import { MAX_REPORTED, namesIn, type Reported } from './ajv'
import { ruleOf } from '../../schema/rules'
import type { Violation } from '../violation'

const isWorded = ({ keyword }: Reported): boolean => keyword === 'errorMessage'
const keyOf = (keyword: unknown, path: unknown[]): string => JSON.stringify([keyword, ...path.map(String)])

export function withoutWording (errors: Reported[]): Reported[] {
  return errors.some(isWorded) ? errors.flatMap((error) => isWorded(error) ? error.params!.errors as Reported[] : error) : errors
}

export function lastOf (errors: Reported[]): Reported | undefined {
  const last = errors[errors.length - 1]
  return last !== undefined && isWorded(last) ? (last.params!.errors as Reported[]).at(-1) : last
}

export function applyWording (violations: Violation[], errors: Reported[]): void {
  if (!errors.some(isWorded)) return
  const texts = new Map<string, string | undefined>()
  for (const { message, params } of errors.filter(isWorded)) {
    for (const error of (params!.errors as Reported[]).slice(0, MAX_REPORTED)) {
      texts.set(keyOf(error.keyword, [...splitPointer(error.instancePath!), ...(namesIn(error) ?? [])]), message)
    }
  }
  for (const violation of violations) {
    const { keyword, path } = violation
    violation.text = [keyword, ...(ruleOf(keyword).aliases ?? [])].map((name) => texts.get(keyOf(name, path))).find(Boolean) ?? violation.text
  }
}
