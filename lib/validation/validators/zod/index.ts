// Zod 4: a ZodError, its issues, and the lists of fastify-type-provider-zod and fastify-zod-openapi.
import type { Args } from '../../../../types'
import { attempt, isObject } from '../../../unknown'
import { fieldAt } from '../../schema/field'
import { MAX_LEVELS, valueAt, type Path } from '../../schema/path'
import { explainBranches, withUnionsText } from '../../schema/unions/reported'
import { appsText, type Violation } from '../../schema/violation'
import {
  CUSTOM, issuesIn, listOf, MAX_ISSUES, readEach, toPath, violationAt, type Adapter, type AdapterInput, type BrokenRule,
  type Members
} from '../adapter'
import type { ReportedError } from '../ajv/errors'
import { describeZod, isZodSchema, TRANSFORMS, wordedByZod, zodFormats, type ZodSchema } from './schema'

export interface ZodIssue extends Args {
  readonly code: string
  readonly path: readonly unknown[]
  readonly message: string
}

/** What differs between the versions of Zod. */
export interface ZodDialect {
  /** The issue as Zod 4 would have it. */
  upgrade (issue: ZodIssue): ZodIssue
  isAppsText (issue: ZodIssue, input: AdapterInput, value: unknown): boolean
  /** Whether the issue tells that there was no value at all. It may not tell. */
  wasUndefined (issue: ZodIssue, input: AdapterInput): boolean | undefined
}

const kProvider = Symbol.for('ZodFastifySchemaValidationError')
const issueCodes = /^(invalid_\w+|too_(small|big)|not_(multiple_of|finite)|unrecognized_keys|custom)$/
const types: Record<string, string> = { int: 'integer', tuple: 'array', record: 'object' }
const sizedSubjects: Record<string, string> = { string: 'Length', array: 'Items', set: 'Items', map: 'Properties' }
// An issue does not keep its input, and Zod's sentence names the type of that.
const inputs = [
  null, '', 0, NaN, Infinity, -Infinity, true, [], {}, Object.create(null), 0n, new Date(0), new Date(NaN)
]

const dialect: ZodDialect = {
  upgrade: (issue) => issue,
  isAppsText (issue, { schema }, value) {
    const word = wordedByZod(schema as ZodSchema | undefined)
    // Without Zod's settings, only a rule of the app's own can be trusted to have no value in its sentence.
    if (word === undefined) return issue.code === 'custom' && issue.message !== 'Invalid input'
    const tried = issue.code === 'invalid_type' ? [value, undefined, ...inputs] : [value]
    // A sentence that names a class, such as a Buffer, differs from that for any other in that name alone.
    const [start, end] = issue.code === 'invalid_type' ? word({ ...issue, input: new Sample() }).split('Sample') : []
    const namesClass = end !== undefined && issue.message.startsWith(start!) && issue.message.endsWith(end)
    return !namesClass && tried.every((input) => word({ ...issue, input }) !== issue.message)
  },
  wasUndefined (issue, { schema }) {
    const word = issue.code === 'invalid_type' ? wordedByZod(schema as ZodSchema | undefined) : undefined
    const [ofUndefined, ...others] = [undefined, ...inputs].map((input) => word?.({ ...issue, input }))
    if (others.includes(issue.message)) return ofUndefined === issue.message ? undefined : false
    return ofUndefined === issue.message || undefined
  }
}

class Sample {}

export const zodAdapter: Adapter<ZodIssue> = {
  isSchema: isZodSchema,
  describe: describeZod,
  isThrown: ({ name }) => name === 'ZodError' || name === '$ZodError',
  issuesOf: zodIssuesOf,
  translate: translateWith(dialect)
}

export function zodIssuesOf (failure: unknown, input: AdapterInput): readonly ZodIssue[] | undefined {
  const ofProvider = listOf<ReportedError>(failure, isOfProvider)
  if (ofProvider !== undefined) return ofProvider.slice(0, MAX_ISSUES + 1).map((error) => fromProvider(error, input))
  const issues = issuesIn(failure)
  // An app may give an issue a code of its own.
  const isKnownAsZods = zodAdapter.isThrown!(Object(failure)) || isZodSchema(Object(input.schema))
  return listOf(issues, (first) => {
    return 'code' in first && Array.isArray(first.path) && (isKnownAsZods || (issues as unknown[]).some(isZodIssue))
  })
}

export function translateWith (version: ZodDialect): Adapter<ZodIssue>['translate'] {
  const pathOf = ({ path }: ZodIssue): Path => toPath(path)
  return readEach((issue, input) => fromIssue(issue, { input, version, above: [], depth: 0 }), pathOf)
}

function isZodIssue (issue: unknown): boolean {
  return isObject(issue) && Array.isArray(issue.path) && typeof issue.code === 'string' && issueCodes.test(issue.code)
}

function isOfProvider (error: Members): boolean {
  return kProvider in error || (isObject(error.params) && Array.isArray((error.params.issue as Members)?.path))
}

function fromProvider ({ keyword, instancePath = '/', message, params }: ReportedError, input: AdapterInput): ZodIssue {
  if (Array.isArray((params?.issue as Members | undefined)?.path)) return params!.issue as ZodIssue
  const pieces = instancePath === '/' ? [] : instancePath.split('/').slice(1)
  return { ...params, code: keyword!, message: message!, path: rejoin(pieces, input) }
}

/** The provider joins keys with a slash, and does not escape one that is in a key. */
function rejoin (pieces: string[], { data, root }: AdapterInput): string[] {
  const path: string[] = []
  for (let start = 0; start < pieces.length && path.length <= MAX_LEVELS;) {
    const keys = pieces.slice(start, start + MAX_LEVELS).map((_, last) => {
      return pieces.slice(start, start + last + 1).join('/')
    })
    const isDeclared = (key: string): boolean => fieldAt(root, path).names.has(key)
    const found = keys.findLastIndex((key) => valueAt(data, [...path, key]) !== undefined || isDeclared(key))
    path.push(keys[Math.max(found, 0)]!)
    start += Math.max(found, 0) + 1
  }
  return path
}

interface Reading {
  readonly input: AdapterInput
  readonly version: ZodDialect
  /** The path of the union that the issue is inside, and how many unions there are around it. */
  readonly above: Path
  readonly depth: number
}

function fromIssue (given: ZodIssue, reading: Reading): Violation[] {
  const { input, version, above } = reading
  const issue = version.upgrade(given)
  const names = [...above, ...toPath(issue.path)]
  const whole = violationAt(names, CUSTOM, input)
  const text = version.isAppsText(given, input, whole.value) ? appsText(issue.message) : undefined
  const at = (rule: BrokenRule, path = names): Violation => ({ ...violationAt(path, rule, input), text })
  if (isAbsent(given, whole, reading)) return [at(['required', { type: typeName(issue) }])]

  switch (issue.code) {
    case 'too_small': return [at(boundRule('min', issue.minimum, issue))]
    case 'too_big': return [at(boundRule('max', issue.maximum, issue))]
    case 'invalid_key': {
      const [nameRule] = ((issue.issues ?? []) as ZodIssue[]).slice(0, 1).flatMap((inner) => {
        return fromIssue(inner, { ...reading, above: [] })
      })
      return [{ ...at(['propertyNames', { propertyName: names.at(-1) }]), nameRule }]
    }
    case 'invalid_union': return fromUnion(issue, at(['anyOf']), reading)
    case 'unrecognized_keys': {
      const keys = (issue.keys as string[]).slice(0, MAX_ISSUES + 1)
      return keys.map((key) => at(['additionalProperties'], [...names, key]))
    }
  }
  const { errorCode, ...params } = (issue.params ?? {}) as Args
  const code = typeof errorCode === 'string' ? errorCode : undefined
  return [{ ...at(plainRule(issue) ?? ['custom', params]), code }]
}

/** Behind a transform, the path is into what that has made, so the data cannot tell. */
function isAbsent (issue: ZodIssue, { path, value }: Violation, { input, version }: Reading): boolean {
  if (path.length === 0 || !/^invalid_(type|value|union|literal|enum_value|union_discriminator)$/.test(issue.code)) {
    return false
  }
  if (value !== undefined) return false
  const isTransformed = (_: unknown, level: number): boolean =>
    fieldAt(input.root, path.slice(0, level)).reach.some(({ schema }) => schema[TRANSFORMS] === true)
  return version.wasUndefined(issue, input) ??
    (isObject(valueAt(input.data, path.slice(0, -1))) && !path.some(isTransformed))
}

function fromUnion (issue: ZodIssue, union: Violation, reading: Reading): Violation[] {
  if (Array.isArray(issue.options)) {
    // An optional tag lists `undefined`.
    return [{ ...union, keyword: 'enum', params: { allowedValues: issue.options.filter((tag) => tag !== undefined) } }]
  }
  if (issue.inclusive === false) return [{ ...union, keyword: 'oneOf' }]
  const inside = { ...reading, above: issue.hasWholePaths === true ? [] : union.path, depth: reading.depth + 1 }
  const branches = reading.depth < MAX_LEVELS ? (issue.errors ?? []) as ZodIssue[][] : []
  const found = branches.map((issues) => issues.slice(0, MAX_ISSUES).flatMap((inner) => {
    return attempt(() => fromIssue(inner, inside)) ?? { ...union, keyword: 'custom', text: undefined }
  }))
  return withUnionsText(union, explainBranches(union, found))
}

function plainRule (issue: ZodIssue): BrokenRule | undefined {
  switch (issue.code) {
    case 'invalid_type': return issue.expected === 'never' ? ['false schema'] : typeRule(typeName(issue))
    case 'not_multiple_of': return ['multipleOf', { multipleOf: issue.divisor }]
    case 'invalid_value':
      return ['enum', { allowedValues: (issue.values as unknown[]).filter((one) => one !== undefined) }]
    case 'invalid_format': {
      // Zod 3 does not tell the pattern.
      const pattern = (issue.pattern as string | undefined)?.replace(/^\/|\/\w*$/g, '')
      if (issue.format === 'regex') return ['pattern', { pattern }]
      // Zod's time has no zone.
      const example = issue.format === 'time' ? '14:30:00' : undefined
      return ['format', { format: zodFormats[issue.format as string] ?? issue.format, example }]
    }
  }
  return undefined
}

function typeRule (type: string | undefined): BrokenRule | undefined {
  return type === undefined || type === 'nonoptional' ? undefined : ['type', { type }]
}

function typeName ({ expected }: ZodIssue): string | undefined {
  return typeof expected === 'string' ? types[expected] ?? expected : undefined
}

function boundRule (side: 'min' | 'max', given: unknown, { origin, inclusive, exact }: ZodIssue): BrokenRule {
  const limit = origin === 'date' ? new Date(Number(given)) : given
  const subject = sizedSubjects[origin as string]
  if (subject !== undefined) {
    const step = side === 'min' ? 1 : -1
    return [side + subject, { limit: inclusive === false ? Number(limit) + step : limit, isExact: exact }]
  }
  if (!['number', 'int', 'bigint', 'date'].includes(origin as string)) return CUSTOM
  if (inclusive === false) return [side === 'min' ? 'exclusiveMinimum' : 'exclusiveMaximum', { limit }]
  return [`${side}imum`, { limit }]
}
