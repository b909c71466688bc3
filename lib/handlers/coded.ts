// CodedError, and the classes under @ErrorMapping.
import type { Outcome, Thrown } from '../../types/internal'
import type { CodedError } from '../errors/coded-error'
import { exposedArgs, exposedMembers } from '../errors/decorators'
import { checkMapping, kCoded, mappingOf } from '../errors/mapping'
import { messageOf } from './rows'
import type { Row } from './table'

export const codedRows: Row[] = [{ handle: (error) => error[kCoded] === true ? handleCoded(error) : handleMapped(error) }]

function handleCoded (thrown: Thrown): Outcome {
  const error = thrown as unknown as CodedError
  const { message, field, headers, extensions } = error
  const mapping = mappingOf(error)
  // A mapping without argument names is a decorator's, and overrules the class that it extends.
  const { code, status } = mapping !== undefined && mapping.args === undefined ? mapping : error
  checkMapping('CodedError', code, status, message)
  const args = exposedMembers(error).length === 0
    ? error.args
    : Object.defineProperties({ ...error.args }, Object.getOwnPropertyDescriptors(exposedArgs(error)))
  return { status, headers, drafts: [{ code, args, template: message === error.code ? undefined : message, field, extensions }] }
}

function handleMapped (error: Thrown): Outcome | undefined {
  const mapping = mappingOf(error)
  if (mapping === undefined) return undefined
  const { code, status } = mapping
  // The class was there before its mapping, so the text of a 5xx was not written for clients.
  const template = status < 500 ? messageOf(error) : undefined
  return { status, headers: error.headers, drafts: [{ code, args: exposedArgs(error), template }] }
}
