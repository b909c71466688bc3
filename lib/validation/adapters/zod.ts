// Zod's issues: as fastify-type-provider-zod reports them, and in a thrown ZodError.
import type { Args } from '../../../types'
import { locate } from '../../schema/path'
import { MAX_REPORTED, type Reported } from './ajv'
import type { Segment } from '../../schema/shape'
import type { Violation } from '../violation'

export interface Issue extends Args {
  code: string
  path: PropertyKey[]
  message: string
}

const kProvider = Symbol.for('ZodFastifySchemaValidationError')
const MAX_UNION_DEPTH = 100

// Zod does not mark the messages that the app wrote, so its own are known by their wording.
const zodsOwnMessage = /^(Invalid (input|option|string|number|discriminator value|key in|value in)\b|Too (small|big): expected |Unrecognized keys?: |Invalid (email address|URL|emoji|[GU]UID(v\d)?|ULID|XID|KSUID|nanoid|cuid2?|ISO \w+|IPv[46] \w+|MAC address|base64(url)?-encoded string|JSON string|E\.164 number|JWT)$)/
const types: Record<string, string> = { int: 'integer', tuple: 'array', record: 'object' }
const formats: Record<string, string> = { datetime: 'date-time', url: 'uri', guid: 'uuid' }

export function isZodList (errors: Reported[]): boolean {
  return kProvider in errors[0]!
}

export function fromZodList (errors: Reported[], data: unknown): Violation[] {
  const issues = errors.map(({ keyword, instancePath, message, params }) =>
    ({ ...params, code: keyword!, message: message!, path: instancePath === '/' ? [] : instancePath!.split('/').slice(1) }))
  return fromIssues(issues, { data })
}

/** `input` is absent for a thrown ZodError, which does not keep what it parsed. */
export function fromIssues (issues: Issue[], input?: { data: unknown }, depth = 0): Violation[] {
  return issues.slice(0, MAX_REPORTED).flatMap((issue) => {
    const names = issue.path.map((key): Segment => typeof key === 'number' ? key : String(key))
    const at = (path: Segment[]): Pick<Violation, 'path' | 'value'> => input === undefined ? { path, value: undefined } : locate(input.data, path)
    const text = zodsOwnMessage.test(issue.message) ? undefined : issue.message
    const violation = (keyword: string, params: Args = {}, path = names): Violation => ({ keyword, params, nodes: [], text, ...at(path) })

    const absent = input === undefined ? issue.message.endsWith('received undefined') : at(names).value === undefined
    if (absent && issue.code !== 'custom' && names.length > 0) return violation('required', { type: typeName(issue.expected) })

    switch (issue.code) {
      case 'invalid_type': return violation('type', { type: typeName(issue.expected) })
      case 'too_small': return violation(boundKeyword('min', issue), { limit: Number(issue.minimum) })
      case 'too_big': return violation(boundKeyword('max', issue), { limit: Number(issue.maximum) })
      case 'not_multiple_of': return violation('multipleOf', { multipleOf: Number(issue.divisor) })
      case 'invalid_value': return violation('enum', { allowedValues: issue.values })
      case 'invalid_key': return violation('propertyNames', { propertyName: names.at(-1) })
      case 'unrecognized_keys': return (issue.keys as string[]).slice(0, MAX_REPORTED).map((key) => violation('additionalProperties', {}, [...names, key]))
      case 'invalid_format':
        return issue.format === 'regex'
          ? violation('pattern', { pattern: String(issue.pattern).replace(/^\/|\/\w*$/g, '') })
          : violation('format', { format: formats[issue.format as string] ?? issue.format })
      case 'invalid_union': {
        const allowedValues = issue.options ?? literalsOf(issue)
        if (allowedValues !== undefined) return violation('enum', { allowedValues })
        const meant = branchesOf(issue).filter((branch) => !branch.some(({ code, path }) => path.length === 0 && (code === 'invalid_type' || code === 'invalid_value')))
        if (meant.length !== 1 || text !== undefined || depth === MAX_UNION_DEPTH) return violation(issue.inclusive === false ? 'oneOf' : 'anyOf')
        return fromIssues(meant[0]!.map((inner) => ({ ...inner, path: [...names, ...inner.path] })), input, depth + 1)
      }
      default: {
        const { errorCode, ...params } = (issue.params ?? {}) as Args
        return { ...violation('custom', params), code: typeof errorCode === 'string' ? errorCode : undefined }
      }
    }
  })
}

function typeName (expected: unknown): string | undefined {
  return typeof expected === 'string' ? types[expected] ?? expected : undefined
}

function boundKeyword (side: 'min' | 'max', { origin, inclusive }: Issue): string {
  if (origin === 'string') return `${side}Length`
  if (origin === 'array' || origin === 'set') return `${side}Items`
  if (inclusive === false) return side === 'min' ? 'exclusiveMinimum' : 'exclusiveMaximum'
  return `${side}imum`
}

function branchesOf (union: Issue): Issue[][] {
  return (union.errors ?? []) as Issue[][]
}

function literalsOf (union: Issue): unknown[] | undefined {
  const issues = branchesOf(union).flat()
  return issues.length > 0 && issues.every(({ code, path }) => code === 'invalid_value' && path.length === 0) ? issues.flatMap(({ values }) => values) : undefined
}
