// Bytes to text. What the bytes do not settle is an error, never a guess.
import { isUtf8 } from 'node:buffer'
import { SetupError } from '../errors/setup-error'

// The languages that Latin-1 can spell. For any other, bytes that are not UTF-8 are some other code page.
const latin1Languages = /^(af|br|ca|da|de|en|es|eu|fi|fo|fr|ga|gd|gl|id|is|it|lb|ms|nb|nl|nn|no|oc|pt|rm|sq|sv|sw|tl|fil)(-|$)/
const utf8Sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/

/** `latin1For` is the language of a file whose format allows Latin-1. Line ends come back as `\n`. */
export function decode (bytes: Buffer, file: string, latin1For?: string): string {
  const text = (decodeUtf16(bytes, file) ?? decodeBytes(bytes, file, latin1For)).replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n')
  const damage = text.search(/[\0\uFFFD\uFEFF]/)
  if (damage !== -1) {
    const codePoint = text.charCodeAt(damage).toString(16).toUpperCase().padStart(4, '0')
    throw new SetupError(`${placeIn(file, text, damage)}: the character U+${codePoint} shows that the text is damaged; save the file as UTF-8`)
  }
  if (text.trim() === '') throw new SetupError(`${file}: the file is empty`)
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
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
  if (!little && !big) return undefined
  const text = bytes.length % 2 === 0 ? (big ? Buffer.from(bytes).swap16() : bytes).toString('utf16le') : undefined
  if (text?.isWellFormed() !== true) throw new SetupError(`${file}: the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8`)
  return text
}

function decodeBytes (bytes: Buffer, file: string, latin1For: string | undefined): string {
  const utf8 = bytes.toString('utf8')
  if (isUtf8(bytes)) return utf8

  const refuse = (cause: string): never => {
    throw new SetupError(`${placeIn(file, utf8, utf8.indexOf('\uFFFD'))}: the file is not UTF-8${cause}; save it as UTF-8`)
  }
  const latin1 = bytes.toString('latin1')
  if (latin1For === undefined) refuse('')
  if (!latin1Languages.test(latin1For!)) refuse(`, and '${latin1For}' cannot be written in Latin-1`)
  if (utf8Sequence.test(latin1)) refuse(' throughout, but mixes it with another encoding')
  if (/[\x80-\x9f]/.test(latin1)) refuse(', nor Latin-1')
  return latin1
}
