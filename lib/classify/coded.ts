// CodedError, and the classes under @ErrorMapping.
import type { Args } from '../../types'
import type { ReplyDraft, Thrown } from '../../types/internal'
import type { DeclaredArguments } from '../codes'
import type { CodedError } from '../errors/coded-error'
import { exposedArgs, exposedMembers } from '../errors/decorators'
import { checkMapping, mappingOf } from '../errors/mapping'
import { kCoded, kTemplate } from '../thrown/coded'
import { grantCoded, grantMapped } from '../thrown/gate'
import { entryMembers } from './members'
import type { Row } from './rows'

export const codedRows: Row[] = [
  { handle: (error) => error[kCoded] === true ? fromCoded(error as unknown as CodedError) : fromMapped(error) }
]

function fromCoded (error: CodedError): ReplyDraft {
  const mapping = mappingOf(error)
  // A mapping without argument names is a decorator's, and overrules the class that it extends.
  const isDecorated = mapping !== undefined && mapping.args === undefined
  const { code, status } = isDecorated ? mapping : error
  checkMapping('CodedError', code, status, error.message)
  const { template, headers } = grantCoded(error as unknown as Thrown, status, mapping?.headers)
  const declared = mapping?.optional === undefined ? undefined : mapping as DeclaredArguments
  const args = argsOf(error)
  const isAsDefined = mapping?.args !== undefined && args === error.args && template === Reflect.get(error, kTemplate)
  const entry = { code, args, declared, template, isAsDefined, ...entryMembers(error, mapping) }
  return { status, headers, entries: [entry] }
}

function argsOf (error: CodedError): Args {
  if (exposedMembers(error).length === 0) return error.args
  const getters = Object.getOwnPropertyDescriptors(exposedArgs(error))
  return Object.defineProperties({ ...error.args }, getters)
}

function fromMapped (error: Thrown): ReplyDraft | undefined {
  const mapping = mappingOf(error)
  if (mapping === undefined) return undefined
  const { code, status } = mapping
  const { template, headers, isForeign } = grantMapped(error, status, mapping.headers)
  const entry = { code, args: exposedArgs(error), template, ...entryMembers({}, mapping) }
  return { status, headers, entries: [entry], suspect: isForeign }
}
