// The keywords of the app and of AJV's plugins.
import type Ajv from 'ajv'
import type { KeywordDefinition } from 'ajv'
import type { SchemaNode } from '../../../schema/graph'
import { escapeSegment, locate, splitPointer } from '../../../schema/path'
import type { DataContext } from '../verdict'
import { pathTo, reportInside, rootValue, schemasOf, type Check, type ValueRef, type Walk } from '../walk'

// How AJV and ajv-formats word a failure when the keyword's author has not
const stockText = /^(must|should) (pass "|be [<>])/

/** Such a keyword may read its neighbours in the schema and in the data. */
export function customCheck ({ schema }: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check {
  const { dependencies = [] } = ajv.getKeyword(keyword) as KeywordDefinition
  const neighbours = Object.entries(schema).filter(([name]) => dependencies.includes(name) || isAnnotation(ajv, name))
  const validate = ajv.compile({ ...Object.fromEntries(neighbours), type, [keyword]: schema[keyword] })

  return (visit, walk) => {
    const { ref } = visit
    // The keyword may hold a pattern of its own.
    if (isOversize(ref, walk)) return true
    const { holder, key } = ref
    const before = holder[key]
    const instancePath = pathTo(ref).map((segment) => `/${escapeSegment(String(segment))}`).join('')
    const context = { instancePath, parentData: holder, parentDataProperty: key, rootData: rootValue(ref) }
    const valid = validate(ref.value, context as DataContext)
    if (holder[key] !== before) {
      walk.changes.push({ holder, key, before })
      ref.value = holder[key]
    }
    if (valid) return true

    const error = validate.errors!.at(-1)!
    // A keyword that it depends on has failed, and reports that itself.
    if (dependencies.includes(error.keyword)) return false
    const text = stockText.test(error.message ?? '') ? undefined : error.message
    const found = locate(ref.value, splitPointer(error.instancePath.slice(instancePath.length)))
    return reportInside(visit, walk, { keyword, params: error.params ?? {}, nodes: schemasOf(visit), text, ...found })
  }
}

export function isAnnotation (ajv: Ajv, keyword: string): boolean {
  if (/^(\$|definitions$|default$|type$|nullable$)/.test(keyword)) return false
  const definition = ajv.getKeyword(keyword)
  return typeof definition !== 'object' || !['code', 'validate', 'compile', 'macro'].some((way) => way in definition)
}

export function isOversize ({ holder, key }: ValueRef, { oversize }: Walk): boolean {
  return oversize !== undefined && oversize.holder === holder && oversize.key === key
}
