// Bytes to text. What the bytes do not settle is an error, never a guess.
import { isUtf8 } from 'node:buffer'
import { SetupError } from '../../setup-error'
import { baseLanguage } from '../language-tag'

// The languages that Latin-1 can spell. For any other, bytes that are not UTF-8 are some other code page.
const latin1Languages = [
  'af', 'br', 'ca', 'da', 'de', 'en', 'es', 'eu', 'fi', 'fil', 'fo', 'fr', 'ga', 'gd', 'gl', 'id', 'is', 'it', 'lb',
  'ms', 'nb', 'nl', 'nn', 'no', 'oc', 'pt', 'rm', 'sq', 'sv', 'sw', 'tl'
]
const utf8Sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/g
// In Latin-1, a letter before a no-break space, a guillemet or the like looks just as a character of UTF-8 does.
const letterAndMarks = /^[^\xc2\xc3][\xa0\xab\xad\xae\xb2-\xb4\xb7\xbb]+$/

interface DecodeOptions {
  /** The language of a file whose format allows Latin-1. */
  readonly latin1For?: string
  readonly mayBeEmpty?: boolean
}

/** Line ends come back as `\n`. */
export function decode (bytes: Buffer, file: string, { latin1For, mayBeEmpty = false }: DecodeOptions = {}): string {
  const decoded = decodeUtf16(bytes, file) ?? decodeBytes(bytes, file, latin1For)
  const text = decoded.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n')
  const damage = text.search(/[\0\uFFFD\uFEFF]/)
  if (damage !== -1) {
    const codePoint = text.charCodeAt(damage).toString(16).toUpperCase().padStart(4, '0')
    const problem = `the character U+${codePoint} shows that the text is damaged`
    throw new SetupError(`${placeIn(file, text, damage)}: ${problem}; save the file as UTF-8`)
  }
  if (text.trim() === '' && !mayBeEmpty) throw new SetupError(`${file}: the file is empty`)
  return text
}

/** `file:line:column` */
export function placeIn (file: string, text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n')
  return `${file}:${lines.length}:${lines.at(-1)!.length + 1}`
}

function decodeUtf16 (bytes: Buffer, file: string): string | undefined {
  const [first, second] = bytes
  // Both formats start with an ASCII character, so without a byte-order mark its zero byte tells the order.
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
  if (!isLittleEndian && !isBigEndian) return undefined

  if (bytes.length % 2 === 0) {
    const littleEndian = isBigEndian ? Buffer.from(bytes).swap16() : bytes
    const text = littleEndian.toString('utf16le')
    if (text.isWellFormed()) return text
  }
  throw new SetupError(`${file}: the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8`)
}

function decodeBytes (bytes: Buffer, file: string, latin1For: string | undefined): string {
  const utf8 = bytes.toString('utf8')
  if (isUtf8(bytes)) return utf8

  const latin1 = bytes.toString('latin1')
  const objection = latin1For === undefined ? '' : objectionToLatin1(latin1, latin1For)
  if (objection === undefined) return latin1
  const place = placeIn(file, utf8, utf8.indexOf('\uFFFD'))
  throw new SetupError(`${place}: the file is not UTF-8${objection}; save it as UTF-8`)
}

/** How "the file is not UTF-8" goes on, if it is not Latin-1 either. */
function objectionToLatin1 (text: string, locale: string): string | undefined {
  if (!latin1Languages.includes(baseLanguage(locale))) return `, and '${locale}' cannot be written in Latin-1`
  const hasUtf8 = text.match(utf8Sequence)?.some((sequence) => !letterAndMarks.test(sequence))
  if (hasUtf8 === true) return ' throughout, but mixes it with another encoding'
  return /[\x80-\x9f]/.test(text) ? ', nor Latin-1' : undefined
}
