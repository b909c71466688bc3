import { inspect } from 'node:util'
import type { DebugInfo } from '../../types'
import { causesOf } from './causes'
import { isObject } from '../guard/is-object'

export function debugInfo (error: unknown, tried: string[]): DebugInfo {
  const causes = isObject(error) ? causesOf(error) : []
  return { stack: describe(error), causes: causes.map(describe), messageKeys: [...new Set(tried)] }
}

function describe (error: unknown): string {
  return isObject(error) && typeof error.stack === 'string' ? error.stack : inspect(error)
}
