// The validator compiler of TypeBox 0.34 reports only a path and an English sentence.
import type { Args } from '../../../types'
import { attempt } from '../../unknown'
import { locate, splitPointer } from '../schema/path'
import { listOf, repeatIn, type Adapter } from './adapter'
import { ajvAdapter } from './ajv/adapter'
import type { ReportedError } from './ajv/errors'

const limit = (text: string): Args => ({ limit: Number(text) })

const sentences: Array<[RegExp, string, ((text: string) => Args)?]> = [
  [/^Expected required property$/, 'required'],
  [/^Unexpected property$/, 'additionalProperties'],
  [/^Expected union value$/, 'anyOf'],
  [/^Expected all values to match$/, 'allOf'],
  [/^(?:Value should not match|Never)$/, 'not'],
  [/^Expected (string|number|integer|boolean|object|array|null)$/, 'type', (type) => ({ type })],
  [/^Expected (tuple)$/, 'type', () => ({ type: 'array' })],
  [/^Expected string length greater or equal to (.+)/, 'minLength', limit],
  [/^Expected string length less or equal to (.+)/, 'maxLength', limit],
  [/^Expected string to match '(.*)' format$/s, 'format', (format) => ({ format })],
  [/^Unknown format '(.*)'$/s, 'format', (format) => ({ format })],
  [/^Expected string to match '(.*)'$/s, 'pattern', (pattern) => ({ pattern })],
  [/^Expected array length to be greater or equal to (.+)/, 'minItems', limit],
  [/^Expected array length to be less or equal to (.+)/, 'maxItems', limit],
  [/^Expected array elements to be unique$/, 'uniqueItems'],
  [/^Expected array to contain at least one /, 'contains', () => ({ minContains: 1 })],
  [/^Expected array to contain at least (\d+)/, 'contains', (text) => ({ minContains: Number(text) })],
  [/^Expected array to contain no more than (\d+)/, 'contains', (text) => {
    return { minContains: 1, maxContains: Number(text) }
  }],
  [/^Expected object to have at least (\d+)/, 'minProperties', limit],
  [/^Expected object to have no more than (\d+)/, 'maxProperties', limit],
  [/^Expected \w+ to be greater or equal to (.+)/, 'minimum', limit],
  [/^Expected \w+ to be less or equal to (.+)/, 'maximum', limit],
  [/^Expected \w+ to be greater than (.+)/, 'exclusiveMinimum', limit],
  [/^Expected \w+ to be less than (.+)/, 'exclusiveMaximum', limit],
  [/^Expected \w+ to be a multiple of (.+)/, 'multipleOf', (text) => ({ multipleOf: Number(text) })],
  [/^Expected '(.*)'$/s, 'const', (allowedValue) => ({ allowedValue })],
  [/^Expected (true|false|-?\d+(?:\.\d+)?)$/, 'const', (text) => ({ allowedValue: JSON.parse(text) })]
]

export const typeBoxAdapter: Adapter<ReportedError> = {
  issuesOf: (failure) => listOf(failure, (first) => first.keyword === undefined),
  translate (errors, input) {
    const readable = errors.flatMap((error) => inAjvStyle(withInstancePath(error), input.data))
    return ajvAdapter.translate(readable.length > 0 ? readable : errors, input)
  }
}

/** An app's own compiler may hand TypeBox's errors on as they are. */
function withInstancePath (error: ReportedError & { path?: unknown }): ReportedError {
  const { instancePath, path, message } = error
  const isPointer = typeof path === 'string' && path.startsWith('/')
  return instancePath === undefined && isPointer ? { instancePath: path, message } : error
}

/** Gives an error the keyword and the parameters that AJV would. One that is not TypeBox's stays as it is. */
function inAjvStyle (error: ReportedError, data: unknown): ReportedError[] {
  const { instancePath = '', message = '' } = error
  const { path, value } = locate(data, splitPointer(instancePath))
  const length = /^Expected tuple to have (\d+)/.exec(message)?.[1]
  if (length !== undefined) {
    const keyword = (value as unknown[]).length < Number(length) ? 'minItems' : 'maxItems'
    return [{ keyword, instancePath, params: limit(length) }]
  }

  const row = sentences.find(([sentence]) => sentence.test(message))
  if (row === undefined) return [message.startsWith('Expected ') ? { keyword: 'custom', instancePath } : error]
  const [sentence, keyword, toParams] = row
  if (keyword === 'required' || keyword === 'additionalProperties') {
    const params = { [keyword === 'required' ? 'missingProperty' : 'additionalProperty']: path.at(-1) }
    return [{ keyword, instancePath: instancePath.slice(0, instancePath.lastIndexOf('/')), params }]
  }
  if (keyword === 'uniqueItems' && Array.isArray(value)) {
    const identities = value.map((item) => attempt(() => JSON.stringify(item)) ?? item)
    return [{ keyword, instancePath, params: repeatIn(identities) }]
  }
  // An absent property is reported a second time, as having the wrong type.
  return value === undefined ? [] : [{ keyword, instancePath, params: toParams?.(sentence.exec(message)![1]!) }]
}
