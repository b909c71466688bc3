// The keywords of the app and of AJV's plugins.
import type Ajv from 'ajv'
import type { KeywordDefinition } from 'ajv'
import type { SchemaNode } from '../../../../schema/graph'
import { dataPointerOf } from '../../../../schema/keywords'
import { locate, resolveDataPointer, splitPointer } from '../../../../schema/path'
import { appsText } from '../../../../schema/violation'
import { compileRule } from '../../compile'
import { errorsOf } from '../verdict'
import { pathTo, pointerTo, reportInside, rootValue, schemasOf, type Check, type ValueRef, type Walk } from '../walk'

// How AJV and ajv-formats word a failure when the keyword's author has not
const stockText = /^(must|should) (pass "|be [<>])/

/** A custom keyword is compiled with the keywords that it depends on, as `formatMinimum` depends on `format`. */
export function customCheck ({ schema }: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check {
  const { dependencies = [] } = ajv.getKeyword(keyword) as KeywordDefinition
  const neighbours = Object.entries(schema).filter(([name]) => dependencies.includes(name) || isAnnotation(ajv, name))
  const validate = compileRule(ajv, { ...Object.fromEntries(neighbours), type, [keyword]: schema[keyword] })

  return (visit, walk) => {
    const { ref } = visit
    // The keyword may hold a pattern of its own.
    if (isOversize(ref, walk)) return true
    const { holder, key } = ref
    const before = holder[key]
    const instancePath = pointerTo(ref)
    const context = { instancePath, parentData: holder, parentDataProperty: key, rootData: rootValue(ref) }
    const error = errorsOf(validate, ref.value, context)?.at(-1)
    if (holder[key] !== before) {
      walk.trial.changes.push({ holder, key, before, after: holder[key] })
      ref.value = holder[key]
    }
    if (error === undefined) return true

    // The failure is that of a keyword which this one depends on, and which has its own step.
    if (dependencies.includes(error.keyword)) return false
    const text = stockText.test(error.message ?? '') ? undefined : appsText(error.message)
    const found = locate(ref.value, splitPointer(error.instancePath.slice(instancePath.length)))
    const pointer = dataPointerOf(schema[keyword])
    const comparedWith = pointer === undefined ? undefined : [resolveDataPointer(pointer, pathTo(ref))]
    const params = error.params ?? {}
    return reportInside(visit, walk, { keyword, params, nodes: schemasOf(visit), text, comparedWith, ...found })
  }
}

export function isAnnotation (ajv: Ajv, keyword: string): boolean {
  if (/^(\$|definitions$|default$|type$|nullable$)/.test(keyword)) return false
  const definition = ajv.getKeyword(keyword)
  return typeof definition !== 'object' || !['code', 'validate', 'compile', 'macro'].some((way) => way in definition)
}

export function isOversize ({ holder, key }: ValueRef, { trial: { oversize } }: Walk): boolean {
  return oversize !== undefined && oversize.holder === holder && oversize.key === key
}
