// While a text goes through i18next, each value in it is a token that nothing can take for syntax.

export interface Tokens {
  hide (text: string): string
  /** Hides only the signs, so that a post-processor or an ICU `select` still reads the words and numbers. */
  hideSigns (text: string): string
  /** `show` may hide parts of each value anew. */
  reveal (text: string, show?: (value: string) => string): string
}

// A token is made of Unicode's noncharacters: two brackets, and ten that stand for digits.
const FIRST_DIGIT = 0xfde0
const token = /\uFDD0([\uFDE0-\uFDE9]+)\uFDD1/g
const signs = /(?<![\p{L}\p{N}])[_-]|[_-](?![\p{L}\p{N}])|[^\p{L}\p{M}\p{N} .,_-]+/gu

export function createTokens (): Tokens {
  const hidden = new Map<string, string>()
  function hide (text: string): string {
    const id = String(hidden.size).replace(/\d/g, (digit) => String.fromCharCode(FIRST_DIGIT + Number(digit)))
    hidden.set(id, text)
    return `\uFDD0${id}\uFDD1`
  }
  return {
    hide,
    hideSigns: (text) => text.replace(signs, hide),
    reveal: (text, show = String) => text.replace(token, (_, id: string) => show(hidden.get(id) ?? ''))
  }
}
