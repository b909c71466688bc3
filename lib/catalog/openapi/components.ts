// Puts each distinct response and schema of ours once under `components`.
import { createHash } from 'node:crypto'
import type { FastifyBaseLogger } from 'fastify'
import { pascalCase } from '../../errors/define-error'
import { isObject } from '../../unknown'
import type { Schema } from '../../validation/schema/keywords'
import type { Catalog } from '../index'
import { operationsOf } from './operations'
import type { Dialect } from './types'

type Section = 'responses' | 'schemas'

/** Where the words do not settle the content, a digest of that follows them, so that no other route has a say. */
export interface ComponentName {
  readonly words: string
  readonly isUnique: boolean
}

export interface DocumentContext {
  readonly catalog: Catalog
  /** Whether it is that of the scope which has the document. */
  readonly isOutermost: boolean
  readonly dialect: Dialect
  readonly components: Components
  readonly logger: FastifyBaseLogger
}

export interface Components {
  /** Notes a part of the document as ours. */
  offer<Part extends object> (section: Section, name: ComponentName, part: Part): Part
  /** Parts are known by their value, since the app's `transformObject` may have copied or moved them. */
  moveIn (document: Schema): void
}

export function createComponents (): Components {
  const offered = new Map<string, { section: Section, name: ComponentName }>()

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
      const name = freeName(part.name, json, section)
      components[part.section] = Object.assign(section, { [name]: shared })
      references.set(json, { $ref: `#/components/${part.section}/${name}` })
      return share(value)
    }

    for (const { operation } of operationsOf(document)) operation.responses = share(operation.responses)
  }

  return {
    moveIn,
    offer (section, name, part) {
      const json = JSON.stringify(part)
      if (!offered.has(json)) offered.set(json, { section, name })
      return part
    }
  }
}

/** OpenAPI allows only ASCII in the name of a component. */
function freeName ({ words, isUnique }: ComponentName, json: string, taken: Schema): string {
  const digest = isUnique ? '' : `_${createHash('sha256').update(json).digest('hex').slice(0, 6)}`
  const base = (pascalCase(words).replace(/\W/g, '') || 'Error') + digest
  let name = base
  for (let count = 2; Object.hasOwn(taken, name); count++) name = `${base}${count}`
  return name
}
