import { inspect } from 'node:util'
import type { DebugInfo } from '../../types'
import { causesOf, isObject } from './causes'

export function debugInfo (error: unknown, tried: string[]): DebugInfo {
  return { stack: describe(error), causes: isObject(error) ? causesOf(error).map(describe) : [], messageKeys: [...new Set(tried)] }
}

function describe (error: unknown): string {
  return isObject(error) && typeof error.stack === 'string' ? error.stack : inspect(error)
}
