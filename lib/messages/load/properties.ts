import type { Node } from 'dot-properties'
import type { PlacedText } from './bundle'
import { decode, placeIn } from './decode'
import type { Faults } from './faults'
import { readFile } from './read'

/** In Java, an empty file beside others is a language without texts. */
export function readProperties (file: string, locale: string, mayBeEmpty: boolean, faults: Faults): PlacedText[] {
  const { Pair, parseLines } = require('dot-properties') as typeof import('dot-properties')
  const [source = ''] = faults.around(() => [decode(readFile(file), file, { latin1For: locale, mayBeEmpty })])
  const lines: Node[] = parseLines(source, true)
  return lines.filter((line) => line instanceof Pair).flatMap(({ key, value, range }) => {
    const [start, keyEnd, valueStart, end] = range!
    const place = (): string => placeIn(file, source, start)
    // The parser would drop the backslash and go on, where Java refuses the file.
    if (/\\u(?![\da-fA-F]{4})/.test(source.slice(start, end).replaceAll('\\\\', ''))) {
      faults.add(() => `${place()}: '${key}' has a \\u that is not followed by four hexadecimal digits`)
    }
    // Mostly the rest of a text whose line lacks its closing backslash.
    const isLoneWord = value === '' && !/[=:]/.test(source.slice(keyEnd, valueStart))
    if (key !== '' && !isLoneWord) return { key, text: value, place }
    faults.add(() => `${place()}: the line is not of the form key=text`)
    return []
  })
}
