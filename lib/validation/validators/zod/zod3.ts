// Zod 3, whose issues are turned into those of Zod 4.
import type { Args } from '../../../../types'
import { isObject } from '../../../unknown'
import type { Schema } from '../../schema/keywords'
import { UNREADABLE } from '../../schema/secrets'
import { describeParts, objectSchema, type Adapter, type Members } from '../adapter'
import { leafKinds, listing, piped, TRANSFORMS } from './schema'
import { translateWith, zodIssuesOf, type ZodIssue } from './index'

type Zod3Wrapped = 'innerType' | 'type' | 'schema' | 'valueType' | 'catchall' | 'rest' | 'left' | 'right' | 'in' | 'out'

interface Zod3Definition extends Args, Partial<Record<Zod3Wrapped, Zod3Schema>> {
  readonly typeName: string
  readonly checks?: Array<{ kind: string, value?: unknown, regex?: RegExp }>
  readonly items?: Zod3Schema[]
  readonly options?: Iterable<Zod3Schema>
  readonly effect?: { type: string }
  shape? (): Record<string, Zod3Schema>
  getter? (): Zod3Schema
}

export interface Zod3Schema {
  readonly _def: Zod3Definition
  optional (): Zod3Schema
  superRefine (refine: (value: unknown, context: { addIssue (issue: object): void }) => void): Zod3Schema
  safeParse (value: unknown): { error?: { issues: ZodIssue[] } }
}

// An error that was thrown leads to no schema that could be asked. Zod 3 is finished, and so is this list.
const ownSentence = new RegExp(`^(${[
  'Required$', 'Expected \\w+, received \\w+$',
  'Invalid( (input|date|email|url|emoji|uuid|nanoid|cuid2?|ulid|regex))?$',
  'Invalid (datetime|time|duration|ip|cidr|base64(url)?|jwt|function (arguments|return type))$', 'Invalid input: must ',
  'Invalid (literal|discriminator|enum) value[.,] [Ee]xpected ', 'Unrecognized key\\(s\\) in object: ',
  '(Number|BigInt|Date) must be (exactly|greater|less|smaller|finite|a multiple)',
  '(Array|String) must contain .*\\(s\\)$', 'Intersection results could not be merged$'
].join('|')})`)

function isZod3Schema (schema: unknown): schema is Zod3Schema {
  return isObject(schema) && typeof (schema._def as Members | undefined)?.typeName === 'string'
}

function isZod3Error (error: Members): boolean {
  return error.name === 'ZodError' && error._zod === undefined && typeof error.addIssues === 'function'
}

function hasOldShape (issue: ZodIssue): boolean {
  return upgrade(issue).code !== issue.code || 'unionErrors' in issue || ('type' in issue && 'inclusive' in issue) ||
    'multipleOf' in issue || (issue.received !== undefined && /^[a-z]+$/.test(String(issue.received))) ||
    String(issue.message).startsWith('Unrecognized key(s)')
}

export const zod3Adapter: Adapter<ZodIssue> = {
  isSchema: isZod3Schema,
  describe: (schema: Zod3Schema) => describeParts(schema, describe),
  isThrown: isZod3Error,

  issuesOf (failure, input) {
    const { schema } = input
    const issues = zodIssuesOf(failure, input) ?? (isZod3Schema(schema) && Array.isArray(failure) ? failure : undefined)
    const isOld = schema === undefined
      ? isZod3Error(Object(failure)) || issues?.some(hasOldShape)
      : isZod3Schema(schema)
    return isOld === true ? issues : undefined
  },

  translate: translateWith({
    upgrade,
    wasUndefined: (issue) => issue.code === 'invalid_type' ? issue.received === 'undefined' : undefined,
    isAppsText (issue, { schema }) {
      if (!isZod3Schema(schema)) return !ownSentence.test(issue.message)
      // The same issue once more, from a schema that has no texts of the app's
      const failing = schema.optional().superRefine((_, { addIssue }) => addIssue({ ...issue, message: undefined }))
      return failing.safeParse(undefined).error!.issues[0]!.message !== issue.message
    }
  })
}

function upgrade (issue: ZodIssue): ZodIssue {
  const { options, validation } = issue
  switch (issue.code) {
    case 'invalid_literal': return { ...issue, code: 'invalid_value', values: [issue.expected] }
    case 'invalid_enum_value': case 'invalid_union_discriminator':
      return { ...issue, code: 'invalid_value', values: options }
    case 'invalid_date': return { ...issue, code: 'invalid_format', format: 'date' }
    case 'not_finite': return { ...issue, code: 'invalid_type', expected: 'number' }
    case 'not_multiple_of': return { ...issue, divisor: issue.multipleOf }
    case 'too_small': case 'too_big': return { ...issue, origin: issue.type }
    case 'invalid_type': return String(issue.expected).includes(' | ') || /^['\d]/.test(String(issue.expected))
      // An enum that is given another type lists its members as a text.
      ? { ...issue, code: 'invalid_value', values: String(issue.expected).split(' | ').map(toMember) }
      : issue
    case 'invalid_string': {
      const name = isObject(validation) ? Object.keys(validation)[0]!.replace('With', '_with') : validation
      return { ...issue, code: 'invalid_format', format: name }
    }
    case 'invalid_union': {
      const errors = (issue.unionErrors as Array<{ issues: ZodIssue[] }> | undefined)?.map(({ issues }) => issues)
      return { ...issue, errors, hasWholePaths: true }
    }
  }
  return issue
}

function toMember (printed: string): unknown {
  return printed.startsWith("'") ? printed.slice(1, -1) : Number(printed)
}

function describe ({ _def: def }: Zod3Schema, inner: (schema: Zod3Schema) => Schema): Schema {
  // Zod 3 has no metadata but what its OpenAPI extensions add.
  const { openapi, zodOpenApi, description } = def as { openapi?: Schema, zodOpenApi?: Schema, description?: string }
  const meta = zodOpenApi?.openapi ?? openapi?.metadata ?? openapi
  return { ...describeType(def, inner), ...(description && { description }), ...(meta as Schema | undefined) }
}

function describeType (def: Zod3Definition, inner: (schema: Zod3Schema) => Schema): Schema {
  const limit = (kind: string): unknown =>
    def.checks?.find((check) => check.kind === kind || check.kind === 'length')?.value
  const size = (name: string): unknown => ((def.exactLength ?? def[name]) as Args | null)?.value
  const isRequired = ({ _def }: Zod3Schema): boolean => !/^Zod(Optional|Default|Any|Unknown)$/.test(_def.typeName)
  switch (def.typeName) {
    case 'ZodString': {
      const [regex, other] = def.checks!.flatMap((check) => check.regex ?? [])
      const pattern = other === undefined ? regex?.source : undefined
      return { type: 'string', minLength: limit('min'), maxLength: limit('max'), pattern }
    }
    case 'ZodNumber': return { type: def.checks!.some(({ kind }) => kind === 'int') ? 'integer' : 'number' }
    case 'ZodBoolean': return { type: 'boolean' }
    case 'ZodNull': return { type: 'null' }
    case 'ZodLiteral': return listing([def.value])
    case 'ZodEnum': return listing(def.values as unknown[])
    case 'ZodObject':
      return { ...objectSchema(def.shape!(), inner, isRequired), additionalProperties: inner(def.catchall!) }
    case 'ZodRecord': return { type: 'object', additionalProperties: inner(def.valueType!) }
    case 'ZodMap': case 'ZodSet':
      return { items: { ...inner(def.valueType!), additionalProperties: inner(def.valueType!) } }
    case 'ZodArray':
      return { type: 'array', items: inner(def.type!), minItems: size('minLength'), maxItems: size('maxLength') }
    case 'ZodTuple':
      return { type: 'array', items: def.items!.map(inner), additionalItems: def.rest && inner(def.rest) }
    case 'ZodUnion': case 'ZodDiscriminatedUnion': return { anyOf: Array.from(def.options!, inner) }
    case 'ZodIntersection': return { allOf: [inner(def.left!), inner(def.right!)] }
    case 'ZodNullable': return { anyOf: [inner(def.innerType!), { type: 'null' }] }
    case 'ZodLazy': return inner(def.getter!())
    case 'ZodPipeline': return piped(inner(def.in!), inner(def.out!))
    case 'ZodEffects':
      return { ...inner(def.schema!), ...(def.effect!.type !== 'refinement' && { [TRANSFORMS]: true }) }
    case 'ZodOptional': case 'ZodDefault': case 'ZodCatch': case 'ZodReadonly': return inner(def.innerType!)
    case 'ZodBranded': case 'ZodPromise': return inner(def.type!)
  }
  return leafKinds.test(def.typeName) ? {} : UNREADABLE
}
