import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser'
import { SetupError } from '../../errors/setup-error'
import { decode, placeIn } from '../../files/decode'
import { readFile } from '../../files/read'
import type { PlacedText } from '../bundle'

/** Not JSON.parse, which keeps the last of two equal keys in silence and cannot tell where a value stands. */
export function readJson (file: string): PlacedText[] {
  const source = decode(readFile(file), file)
  const errors: ParseError[] = []
  const root = parseTree(source, errors, { disallowComments: true })!
  const [error] = errors
  if (error !== undefined) {
    const cause = printParseErrorCode(error.error).replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase()
    throw new SetupError(`${placeIn(file, source, error.offset)}: invalid JSON (${cause})`)
  }
  if (root.type !== 'object') {
    throw new SetupError(`${file}: the file must hold an object of messages, not a JSON ${root.type}`)
  }

  const textsOf = (object: Node, prefix: string): PlacedText[] => object.children!.flatMap(({ children }) => {
    const [name, value] = children as [Node, Node]
    const key = `${prefix}${name.value}`
    if (value.type === 'object') return textsOf(value, `${key}.`)
    const place = placeIn(file, source, name.offset)
    if (value.type === 'string') return { key, text: value.value as string, place }
    throw new SetupError(`${place}: the value of '${key}' must be a text, not a JSON ${value.type}`)
  })
  return textsOf(root, '')
}
