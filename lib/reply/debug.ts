import { inspect } from 'node:util'
import type { DebugInfo } from '../../types'
import { mappingKeysOf } from '../classify/mapping-keys'
import { causesOf } from '../thrown/causes'
import { isObject } from '../unknown'

export function debugInfo (error: unknown, tried: string[]): DebugInfo {
  const causes = isObject(error) ? causesOf(error) : []
  return { stack: describe(error), causes: causes.map(describe), messageKeys: [...new Set(tried)] }
}

/** The key of a bundle that would map an unknown error. */
export function mappingHint (error: unknown): Pick<DebugInfo, 'mappingKey'> {
  const [key] = isObject(error) ? mappingKeysOf(error) : []
  return key === undefined ? {} : { mappingKey: `status.${key}` }
}

function describe (error: unknown): string {
  return isObject(error) && typeof error.stack === 'string' ? error.stack : inspect(error)
}
