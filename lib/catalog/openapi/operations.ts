import { isObject } from '../../unknown'
import type { Schema } from '../../validation/schema/keywords'

export interface PlacedOperation {
  readonly path: string
  readonly method: string
  readonly operation: Schema
}

/** Those that have responses. The methods of one route share one object. */
export function operationsOf (document: unknown): PlacedOperation[] {
  const paths = isObject(document) && isObject(document.paths) ? document.paths : {}
  return Object.entries(paths).flatMap(([path, item]) => {
    const members = Object.entries(isObject(item) ? item : {})
    return members.flatMap(([method, operation]) => {
      return isObject(operation) && isObject(operation.responses) ? { path, method, operation } : []
    })
  })
}
