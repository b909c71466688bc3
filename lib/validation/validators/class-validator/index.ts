// class-validator: its list of ValidationError, each with the broken constraints of one property.
import { isObject } from '../../../unknown'
import { isSamePath, type Path } from '../../schema/path'
import { codeFor } from '../../schema/rules'
import { appsText, type Violation, type ViolationList } from '../../schema/violation'
import { MAX_ISSUES } from '../adapter'
import { createDecoratorFinder, refuses, type Decorator, type FindDecorator, type PropertyError } from './decorators'
import { constraintRule, isKnownConstraint } from './rules'

type PlacedValue = Pick<Violation, 'path' | 'value'>

interface BrokenConstraint {
  readonly violation: Violation
  /** Unset where it has only failed along with another rule, as a length does for a number. */
  readonly isOwnRule: boolean
}

// Once a value is absent, or has another type, class-validator refuses it under every rule.
const causes = ['required', 'type']

export function classValidatorViolations (errors: readonly PropertyError[]): ViolationList {
  const findDecorator = createDecoratorFinder()
  const violations: Violation[] = []

  function visit (error: PropertyError, parent: Path): void {
    if (violations.length > MAX_ISSUES) return
    const { property, constraints = {}, children = [] } = error
    const isItem = /^\d+$/.test(String(property)) && constraints.whitelistValidation === undefined
    const segment = isItem ? Number(property) : property
    const path = segment === undefined ? parent : [...parent, segment]
    // Decorators are applied from the bottom up.
    const names = Object.keys(constraints).reverse()
    violations.push(...causesAmong(names.flatMap((name) => ofConstraint(name, error, path, findDecorator))))
    for (const child of children) visit(child, path)
  }

  for (const error of errors) visit(error, [])
  return { violations: violations.slice(0, MAX_ISSUES), partial: violations.length > MAX_ISSUES }
}

/** One violation stands for such a cause: that of its own decorator, or else one that the app has worded. */
function causesAmong (broken: BrokenConstraint[]): Violation[] {
  const isWorded = ({ violation }: BrokenConstraint): boolean => (violation.code ?? violation.text) !== undefined
  const ranked = causes.flatMap((keyword) => {
    const all = broken.filter(({ violation }) => violation.keyword === keyword)
    return [...all.filter(({ isOwnRule }) => isOwnRule), ...all.filter(isWorded), ...all]
  })
  return broken.map(({ violation }) => violation).filter((one) => {
    const cause = ranked.find(({ violation }) => isSamePath(violation.path, one.path))
    return cause === undefined || cause.violation === one
  })
}

function ofConstraint (
  name: string,
  error: PropertyError,
  path: Path,
  findDecorator: FindDecorator
): BrokenConstraint[] {
  const decorator = findDecorator(name, error)
  const context = error.contexts?.[name]
  const text = error.constraints![name]!
  // The text of a constraint that the app has written is in no decorator.
  const isAppsText = Boolean(decorator?.message) || (!isKnownConstraint(name) && !isStockText(text, error))
  // Nest takes the value off an error that has children.
  const isAbsent = 'value' in error && error.value === undefined && !error.children?.length && path.length > 0

  return brokenValues({ path, value: error.value }, decorator).map(({ path, value }) => {
    const [keyword, params = {}] = isAbsent ? ['required'] : constraintRule(name, decorator?.constraints, value)
    const [ownKeyword] = constraintRule(name, decorator?.constraints, undefined)
    const isOwnRule = keyword === ownKeyword || !causes.includes(keyword)
    const code = isObject(context) ? codeFor(context.errorCode, keyword) : undefined
    const own = isAppsText && isOwnRule ? appsText(text) : undefined
    return { violation: { keyword, params, path, value, nodes: [], code, text: own }, isOwnRule }
  })
}

function isStockText (text: string, { property = '' }: PropertyError): boolean {
  const sentence = text.replace(/^each value in /, '')
  const verbs = [' must', ' should', ' has to', ' is not', "'s byte length"]
  return property === '' || verbs.some((verb) => sentence.startsWith(property + verb))
}

/** A rule with `each` fails as a whole, so it is asked again which items it refuses. */
function brokenValues (whole: PlacedValue, decorator: Decorator | undefined): PlacedValue[] {
  if (decorator?.each !== true || !Array.isArray(whole.value)) return [whole]
  const items = whole.value.slice(0, MAX_ISSUES).map((value, index) => ({ path: [...whole.path, index], value }))
  const broken = items.filter(({ value }) => refuses(decorator, value))
  return broken.length > 0 ? broken : [whole]
}
