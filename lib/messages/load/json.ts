// A JSON file of messages: objects and texts, and nothing else.
// JSON.parse would keep the last of two equal keys in silence, and cannot tell where a value stands.
import { SetupError } from '../../setup-error'
import type { PlacedText } from './bundle'
import { decode, placeIn } from './decode'
import type { Faults } from './faults'
import { readFile } from './read'

interface Token {
  readonly text: string
  readonly offset: number
}

// A text, a word or a number, any other character, or the end
const tokenSyntax = /"(?:[^"\\\n]|\\.)*"|[\w.+-]+|[^ \t\n]|$/g

export function readJson (file: string, faults: Faults): PlacedText[] {
  return faults.around(() => parse(file, faults))
}

/** Nothing can be read after a fault of syntax, so that is thrown. */
function parse (file: string, faults: Faults): PlacedText[] {
  const source = decode(readFile(file), file)
  const tokens = Array.from(source.matchAll(tokenSyntax), ({ 0: text, index }) => ({ text, offset: index }))
  const texts: PlacedText[] = []
  let position = 0

  const next = (): Token => tokens[position++]!
  const placeOf = ({ offset }: Token): string => placeIn(file, source, offset)
  const invalid = (token: Token, cause: string): Error => new SetupError(`${placeOf(token)}: invalid JSON (${cause})`)

  function textOf (token: Token): string {
    if (token.text === '"') throw invalid(token, 'unexpected end of string')
    try {
      return JSON.parse(token.text)
    } catch {
      throw invalid(token, 'invalid character or escape')
    }
  }

  function readMember (name: Token, prefix: string): void {
    if (!name.text.startsWith('"')) throw invalid(name, 'property name expected')
    const key = prefix + textOf(name)
    const colon = next()
    if (colon.text !== ':') throw invalid(colon, 'colon expected')

    const value = next()
    const type = startedType(value)
    if (type === undefined) throw invalid(value, 'value expected')
    if (type === 'object') return readMembers(`${key}.`)
    if (type === 'string') texts.push({ key, text: textOf(value), place: () => placeOf(name) })
    else faults.add(() => `${placeOf(name)}: the value of '${key}' must be a text, not a JSON ${type}`)
    if (type === 'array') skipList()
  }

  function skipList (): void {
    for (let depth = 1; depth > 0;) {
      const token = next()
      if (token.text === '') throw invalid(token, 'close bracket expected')
      depth += Number(token.text === '[') - Number(token.text === ']')
    }
  }

  /** From after an opening brace to its closing one. */
  function readMembers (prefix: string): void {
    const first = next()
    if (first.text === '}') return
    readMember(first, prefix)
    for (let token = next(); token.text !== '}'; token = next()) {
      if (token.text !== ',') throw invalid(token, token.text === '' ? 'close brace expected' : 'comma expected')
      readMember(next(), prefix)
    }
  }

  const root = next()
  const type = startedType(root)
  if (type === undefined) throw invalid(root, 'value expected')
  if (type !== 'object') throw new SetupError(`${file}: the file must hold an object of messages, not a JSON ${type}`)
  readMembers('')
  const end = next()
  if (end.text !== '') throw invalid(end, 'end of file expected')
  return texts
}

/** The type of the value that a token starts. */
function startedType ({ text }: Token): string | undefined {
  if (text.startsWith('"')) return 'string'
  if (text === '{') return 'object'
  if (text === '[') return 'array'
  if (text === 'true' || text === 'false') return 'boolean'
  if (text === 'null') return 'null'
  return /^-?\d/.test(text) ? 'number' : undefined
}
