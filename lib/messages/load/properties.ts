import type { Node } from 'dot-properties'
import { SetupError } from '../../setup-error'
import type { PlacedText } from './bundle'
import { decode, placeIn } from './decode'
import { readFile } from './read'

/** Spring Boot needs a base file, and one for the default language, even where they have nothing to say. */
export function readProperties (file: string, locale: string, mayBeEmpty: boolean): PlacedText[] {
  const { Pair, parseLines } = require('dot-properties') as typeof import('dot-properties')
  const source = decode(readFile(file), file, { latin1For: locale, mayBeEmpty })
  const lines: Node[] = parseLines(source, true)
  return lines.filter((line) => line instanceof Pair).map(({ key, value, range }) => {
    const [start, keyEnd, valueStart, end] = range!
    const place = (): string => placeIn(file, source, start)
    // The parser would drop the backslash and go on, where Java refuses the file.
    if (/\\u(?![\da-fA-F]{4})/.test(source.slice(start, end).replaceAll('\\\\', ''))) {
      throw new SetupError(`${place()}: '${key}' has a \\u that is not followed by four hexadecimal digits`)
    }
    // Mostly the rest of a text whose line lacks its closing backslash.
    const isLoneWord = value === '' && !/[=:]/.test(source.slice(keyEnd, valueStart))
    if (key === '' || isLoneWord) {
      throw new SetupError(`${place()}: the line is not of the form key=text`)
    }
    return { key, text: value, place }
  })
}
