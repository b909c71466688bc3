// A broken rule of a schema, whichever validator found it.
import type { Args, RequestPart } from '../../../types'
import type { SchemaNode } from './graph'
import { FALSE_SCHEMA } from './keywords'
import type { Path } from './path'
import { ruleOf } from './rules'

declare const kAppsOwn: unique symbol

/** A sentence that is known to be the app's own. A library's can quote anything, and has no way into a violation. */
export type AppsText = string & { readonly [kAppsOwn]: true }

/** Nothing in it is shown before violations/gate.ts has cleared it. */
export interface Violation {
  /** The keyword and its parameters, as AJV names them. */
  readonly keyword: string
  readonly params: Readonly<Args>
  readonly path: Path
  readonly value: unknown
  /** The schemas that were being applied to the value; the first `errorCode` among them wins. */
  readonly nodes: readonly SchemaNode[]
  /** The app's code, where it does not come from `nodes`. */
  readonly code?: string
  readonly text?: AppsText
  /** The fields that the rule took its limit from. `undefined` stands for one that it does not tell. */
  readonly comparedWith?: ReadonlyArray<Path | undefined>
  /** Groups of properties: what each branch of a union lacks, or what must not be sent together. */
  readonly alternatives?: readonly string[][]
  /** Set where the properties in `alternatives` are refused for their values, or for being sent together. */
  readonly conflict?: 'values' | 'presence'
  /** The literals that a union allows beside the branch whose rule this is. */
  readonly besides?: readonly unknown[]
  /** For `propertyNames`: the rule that the name breaks. */
  readonly nameRule?: BrokenKeyword
  /** The option of AJV without which the value would have passed. */
  readonly causedBy?: 'coerceTypes' | 'removeAdditional' | 'useDefaults'
  /** Where that has made it fail, if it is a place that was not sent. */
  readonly modifiedAt?: Path
}

export type BrokenKeyword = Pick<Violation, 'keyword' | 'params'>

/** The value that was validated, as it was sent where that is known. */
export interface ValidatedInput {
  readonly data: unknown
  /** Set for an error that a handler has thrown. Its data may be the server's own, so none of it is repeated. */
  readonly isThrown?: boolean
  /** For such an error: whether the request has brought this text. */
  readonly wasSent?: (text: string) => boolean
  /** Set where the rules are those of a JSON Schema, and not made by code that has seen the data. */
  readonly hasFixedRules?: boolean
  /** Its schema, if that can be read as JSON Schema. */
  readonly root?: SchemaNode
  readonly part?: RequestPart
  readonly multipart?: boolean
  /** Those of the `ViolationList`. No text may quote one. */
  readonly crashes?: readonly unknown[]
}

export interface ViolationList {
  readonly violations: readonly Violation[]
  /** Whether something was left unexamined. */
  readonly partial: boolean
  /** What was thrown in a rule and caught by the validator, and is not known to be the app's own. */
  readonly crashes?: readonly unknown[]
}

/** What is wrong with a value. `input` has it as it was sent, if that is known. */
export interface Examination extends ViolationList {
  readonly input: ValidatedInput
  /** Those that are the server's doing, whether or not the client is told of them. */
  readonly falseRefusals?: readonly Violation[]
}

export function appsText (text: unknown): AppsText | undefined {
  return typeof text === 'string' && text !== '' ? text as AppsText : undefined
}

/** A violation of the whole value, which has no parameters. */
export function plainViolation (keyword: string, value: unknown): Violation {
  return {
    keyword,
    params: {},
    path: [],
    value,
    nodes: [],
    // V8 is slow to add a member to a copy, and to read violations of many shapes.
    code: undefined,
    comparedWith: undefined,
    alternatives: undefined,
    conflict: undefined,
    besides: undefined,
    nameRule: undefined
  }
}

export function isAbsence ({ keyword }: Pick<Violation, 'keyword'>): boolean {
  return ruleOf(keyword).code === 'validation.required'
}

/** It says no more than that no branch of a union fits. */
export function isVague ({ keyword, params, alternatives }: Violation): boolean {
  return keyword === 'anyOf' && (params.expected ?? params.choices ?? alternatives) === undefined
}

/** It refuses a property whatever its value. */
export function isRefusedProperty (violation: Pick<Violation, 'keyword' | 'nodes'>): boolean {
  const { keyword, nodes: [node] } = violation
  const isNotAnything = keyword === 'not' && node?.schema.not !== undefined &&
    Object.keys(Object(node.schema.not)).length === 0
  return isUnknownProperty(violation) || keyword === FALSE_SCHEMA || isNotAnything
}

export function isUnknownProperty ({ keyword }: Pick<Violation, 'keyword'>): boolean {
  return keyword === 'additionalProperties' || keyword === 'unevaluatedProperties'
}
