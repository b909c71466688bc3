// Zod: a ZodError, its issues, and the lists of fastify-type-provider-zod and fastify-zod-openapi.
import type { Args, StandardSchema } from '../../../types'
import { isObject } from '../../guard/is-object'
import { MAX_LEVELS, type Path } from '../../schema/path'
import type { Violation } from '../violation'
import {
  explainBranches, listOf, MAX_ISSUES, toPath, violationAt, type Adapter, type AdapterInput, type BrokenRule
} from './adapter'
import type { ReportedError } from './ajv-errors'
import { standardJsonSchema } from './standard'

interface ZodIssue extends Args {
  readonly code: string
  readonly path: readonly unknown[]
  readonly message: string
}

const kProvider = Symbol.for('ZodFastifySchemaValidationError')
const issueCodes = /^(invalid_\w+|too_(small|big)|not_multiple_of|unrecognized_keys|custom)$/

// Zod does not mark the messages that the app wrote, so its own are known by their wording.
const ownSentences = [
  /^Invalid (input|option|string|number|discriminator value|key in|value in)\b/,
  /^(Too (small|big): expected |Unrecognized keys?: )/,
  /^Invalid (email address|URL|emoji|[GU]UID(v\d)?|ULID|XID|KSUID|nanoid|cuid2?|ISO \w+|IPv[46] \w+)$/,
  /^Invalid (MAC address|base64(url)?-encoded string|JSON string|E\.164 number|JWT)$/
]
const types: Record<string, string> = { int: 'integer', tuple: 'array', record: 'object' }
const formats: Record<string, string> = { datetime: 'date-time', url: 'uri', guid: 'uuid' }

export const zodAdapter: Adapter<ZodIssue> = {
  vendor: 'zod',
  isThrown: ({ name }) => name === 'ZodError' || name === '$ZodError',
  describe: (schema) => standardJsonSchema(schema as unknown as StandardSchema, { unrepresentable: 'any' }),

  issuesOf (failure) {
    const ofProvider = listOf<ReportedError>(failure, isOfProvider)
    if (ofProvider !== undefined) return ofProvider.slice(0, MAX_ISSUES + 1).map(fromProvider)
    return listOf(isObject(failure) && !Array.isArray(failure) ? failure.issues : failure, isZodIssue)
  },

  translate: (issues, input) => issues.flatMap((issue) => fromIssue(issue, [], input))
}

function isZodIssue (issue: unknown): boolean {
  return isObject(issue) && Array.isArray(issue.path) && typeof issue.code === 'string' && issueCodes.test(issue.code)
}

function isOfProvider (error: Record<PropertyKey, unknown>): boolean {
  return kProvider in error || (isObject(error.params) && isZodIssue(error.params.issue))
}

function fromProvider ({ keyword, instancePath, message, params }: ReportedError): ZodIssue {
  if (isZodIssue(params?.issue)) return params!.issue as ZodIssue
  const path = instancePath === '/' ? [] : instancePath!.split('/').slice(1)
  return { ...params, code: keyword!, message: message!, path }
}

/** `above` has the path of each union that the issue is inside. */
function fromIssue (issue: ZodIssue, above: Path[], input: AdapterInput): Violation[] {
  const own = toPath(issue.path)
  const names = [...above.flat(), ...own]
  const text = ownSentences.some((sentence) => sentence.test(issue.message)) ? undefined : issue.message
  const at = (rule: BrokenRule, path = names): Violation => ({ ...violationAt(path, rule, input), text })

  const absence = at(['required', { type: typeName(issue) }])
  const isAbsent = input.isDataUnknown ? issue.message.endsWith('received undefined') : absence.value === undefined
  if (isAbsent && issue.code !== 'custom' && names.length > 0) return [absence]

  switch (issue.code) {
    case 'too_small': return [{ ...at(boundRule('min', issue.minimum, issue)), otherBoundLast: true }]
    case 'too_big': return [{ ...at(boundRule('max', issue.maximum, issue)), otherBoundLast: true }]
    case 'invalid_key': return [at(['propertyNames', { propertyName: names.at(-1) }])]
    case 'unrecognized_keys': {
      const keys = (issue.keys as string[]).slice(0, MAX_ISSUES + 1)
      return keys.map((key) => at(['additionalProperties'], [...names, key]))
    }
    case 'invalid_union': {
      if (issue.options !== undefined) return [at(['enum', { allowedValues: issue.options }])]
      if (issue.inclusive === false) return [at(['oneOf'])]
      const branches = above.length < MAX_LEVELS ? (issue.errors ?? []) as ZodIssue[][] : []
      const found = branches.map((issues) => {
        return issues.slice(0, MAX_ISSUES).flatMap((inner) => fromIssue(inner, [...above, own], input))
      })
      const explained = explainBranches(at(['anyOf']), found)
      if (text === undefined) return explained
      // The app's text is about the union as a whole.
      const isOfWhole = explained[0]!.path.length === names.length && ['enum', 'anyOf'].includes(explained[0]!.keyword)
      return [isOfWhole ? { ...explained[0]!, text } : at(['anyOf'])]
    }
  }
  const { errorCode, ...params } = (issue.params ?? {}) as Args
  const code = typeof errorCode === 'string' ? errorCode : undefined
  return [{ ...at(plainRule(issue) ?? ['custom', params]), code }]
}

function plainRule (issue: ZodIssue): BrokenRule | undefined {
  switch (issue.code) {
    case 'invalid_type': return ['type', { type: typeName(issue) }]
    case 'not_multiple_of': return ['multipleOf', { multipleOf: issue.divisor }]
    case 'invalid_value': return ['enum', { allowedValues: issue.values }]
    case 'invalid_format': {
      if (issue.format === 'regex') return ['pattern', { pattern: String(issue.pattern).replace(/^\/|\/\w*$/g, '') }]
      return ['format', { format: formats[issue.format as string] ?? issue.format }]
    }
  }
  return undefined
}

function typeName ({ expected }: ZodIssue): string | undefined {
  return typeof expected === 'string' ? types[expected] ?? expected : undefined
}

function boundRule (side: 'min' | 'max', given: unknown, { origin, inclusive }: ZodIssue): BrokenRule {
  const params = { limit: origin === 'date' ? new Date(Number(given)) : given }
  if (origin === 'string') return [`${side}Length`, params]
  if (origin === 'array' || origin === 'set') return [`${side}Items`, params]
  if (inclusive === false) return [side === 'min' ? 'exclusiveMinimum' : 'exclusiveMaximum', params]
  return [`${side}imum`, params]
}
