// Replies that a route could send, made as the real ones are.
import type { Args, HttpError, RequestPart } from '../../../types'
import type { EntryDraft } from '../../../types/internal'
import { isBuiltInCode } from '../../codes'
import { createBuild } from '../../reply/build'
import { grantHandled } from '../../thrown/gate'
import { fieldAt } from '../../validation/schema/field'
import type { SchemaNode } from '../../validation/schema/graph'
import type { Schema } from '../../validation/schema/keywords'
import { namesOf, requiredOf } from '../../validation/schema/shape'
import type { Violation } from '../../validation/schema/violation'
import { createEntryMaker } from '../../validation/violations/entry'
import { isOptional } from '../arguments'
import type { CodeInfo } from '../code-info'
import { rootNodeOf, type PartSchema } from '../part-schemas'
import type { DocumentContext } from './components'
import { exampleOf, extensionType } from './types'
import { argumentsType } from './variants'

// Values for the arguments of the built-in codes
const samples: Args = { path: '/example', method: 'PUT', allowed: ['GET'], type: 'text/csv', expected: 'string' }

/** One for each code that the app has named, and one violation; or else one of those that the route implies. */
export function examplesOf (
  infos: CodeInfo[],
  schemas: PartSchema[],
  labels: string | undefined,
  context: DocumentContext
): HttpError[] {
  const plain = infos.filter(({ violation }) => violation !== true)
  const violation = plain.length === infos.length ? [] : exampleViolation(infos, schemas)
  const named = plain.filter(({ isImplied }) => isImplied !== true)
  const shown = named.length + violation.length > 0 ? named : plain.slice(0, 1)
  const entries = [...shown.map((info) => exampleEntry(info, context)), ...violation]
  const { settings, translator } = context.catalog
  const build = createBuild({ ...settings, debug: false }, translator)
  const { status } = infos[0]!
  const quiet = { logger: context.logger, labels }
  const members = exampleOf({ type: 'object', ...extensionType(settings.extend?.schema, context.dialect) }, '') as Args
  return entries.map((entry) => {
    return build({ status, entries: [entry] }, {}, translator.defaultLocale, quiet).withMembers(members)
  })
}

function exampleEntry (info: CodeInfo, { dialect }: DocumentContext): EntryDraft {
  const { code, formerCode = code, mappingKey, builtInKeys, template: message, title, retryable } = info
  const typed = exampleOf(argumentsType(info, dialect), '') as Args
  const sure = info.args.filter((name) => !isOptional(info, name)).map((name) => [name, samples[name] ?? typed[name]])
  const args = isBuiltInCode(formerCode) ? Object.fromEntries(sure) : typed
  const template = grantHandled({ message }, true)
  return { code, formerCode, mappingKey, builtInKeys, title, retryable, args, template }
}

/** The path and the query come before the body: more routes have them in common, and can share the response. */
function exampleViolation (infos: CodeInfo[], schemas: PartSchema[]): EntryDraft[] {
  for (const given of schemas) {
    const input = { data: undefined, root: rootNodeOf(given), part: given.part, hasFixedRules: true }
    const toEntry = createEntryMaker(input, given.settings.validation)
    for (const violation of plantedIn(input.root, given.part)) {
      const entry = toEntry(violation)
      const info = infos.find(({ code, formerCode = code }) => formerCode === entry.code)
      if (info !== undefined) {
        return [{ ...entry, code: info.code, formerCode: entry.code, mappingKey: info.mappingKey }]
      }
    }
  }
  return []
}

/** Violations that surely can happen: a property that is absent, or that breaks its type or its length. */
function plantedIn (root: SchemaNode, part: RequestPart): Violation[] {
  const { nodes, below } = fieldAt(root, [])
  const at = (name: string, keyword: string, value: unknown, params: Args = {}): Violation =>
    ({ keyword, params, value, path: [name], nodes: below(name).nodes })
  const lacksDefault = (name: string): boolean => below(name).nodes.every(({ schema }) => schema.default === undefined)
  const absent = part === 'path'
    ? []
    : requiredOf(nodes).filter(lacksDefault).map((name) => at(name, 'required', undefined))

  return [...absent, ...namesOf(nodes).flatMap((name) => {
    const { type, minLength } = Object.assign({}, ...below(name).nodes.map(({ schema }) => schema)) as Schema
    if (['integer', 'number', 'boolean', 'object'].includes(type as string)) return at(name, 'type', 'x', { type })
    if (Number(minLength) > 1) return at(name, 'minLength', 'x', { limit: minLength })
    const isText = type === 'string' && (part === 'body' || part === 'query')
    return isText ? at(name, 'type', ['a', 'b'], { type }) : []
  })]
}
