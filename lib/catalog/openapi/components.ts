// Puts each distinct response, schema and example of ours once under `components`.
import { pascalCase } from '../../errors/define-error'
import { isObject } from '../../unknown'
import type { Schema } from '../../validation/schema/keywords'
import { operationsOf } from './operations'

type Section = 'responses' | 'schemas' | 'examples'

export interface Components {
  /** Notes a part of the document as ours, with the words that its name is made of. */
  offer<Part extends object> (section: Section, words: string, part: Part): Part
  /** Parts are known by their value, since the app's `transformObject` may have copied or moved them. */
  moveIn (document: Schema): void
}

export function createComponents (): Components {
  const offered = new Map<string, { section: Section, words: string }>()

  function moveIn (document: Schema): void {
    document.components ??= {}
    const components = document.components as Partial<Record<Section, Schema>>
    const references = new Map<string, Schema>()

    function share (value: unknown): unknown {
      if (!isObject(value)) return value
      if (Array.isArray(value)) return value.map(share)
      const json = JSON.stringify(value)
      const known = references.get(json)
      if (known !== undefined) return { ...known }

      const shared = Object.fromEntries(Object.entries(value).map(([key, member]) => [key, share(member)]))
      const part = offered.get(json)
      if (part === undefined) return shared
      const section = components[part.section] ?? {}
      const name = freeName(part.words, section)
      components[part.section] = Object.assign(section, { [name]: shared })
      references.set(json, { $ref: `#/components/${part.section}/${name}` })
      return share(value)
    }

    for (const { operation } of operationsOf(document)) operation.responses = share(operation.responses)
  }

  return {
    moveIn,
    offer (section, words, part) {
      const json = JSON.stringify(part)
      if (!offered.has(json)) offered.set(json, { section, words })
      return part
    }
  }
}

/** OpenAPI allows only ASCII in the name of a component. */
function freeName (words: string, taken: Schema): string {
  const base = pascalCase(words).replace(/\W/g, '') || 'Error'
  let name = base
  for (let count = 2; Object.hasOwn(taken, name); count++) name = `${base}${count}`
  return name
}
