// Numbers, sizes and waits as a language writes them, for the built-in texts.

const KILO = ['kilobyte', 'megabyte', 'gigabyte', 'terabyte']
const SPANS = [['day', 86400], ['hour', 3600], ['minute', 60]] as const

// To make one takes far longer than to use it. Only the languages on offer get here.
const formats = new Map<string, Intl.NumberFormat | Intl.RelativeTimeFormat>()

function remembered<Format extends Intl.NumberFormat | Intl.RelativeTimeFormat> (
  key: string,
  make: () => Format
): Format {
  if (!formats.has(key)) formats.set(key, make())
  return formats.get(key) as Format
}

/** With every decimal. Four digits are not grouped, since they may be a year. */
export function formatNumber (value: number, locale: string): string {
  const options = { maximumSignificantDigits: 21, useGrouping: 'min2' } as const
  return remembered(locale, () => new Intl.NumberFormat(locale, options)).format(value)
}

/** Rounded down. A limit that was written as 5 * 1024 * 1024 is 5 MB, which is within it however that is read. */
export function formatSize (bytes: number, locale: string): string {
  const base = bytes % 1024 === 0 && bytes % 1000 !== 0 ? 1024 : 1000
  const power = KILO.filter((_, index) => bytes >= base ** (index + 1)).length
  const unit = KILO[power - 1] ?? 'byte'
  const options = { style: 'unit', unit, unitDisplay: power === 0 ? 'long' : 'short' } as const
  const format = remembered(`${locale} ${unit}`, () => new Intl.NumberFormat(locale, options))
  return format.format(Math.floor(10 * bytes / base ** power) / 10)
}

/** Rounded up, in the largest unit of which it is at least two, or just one hour or day. */
export function formatWait (seconds: number, locale: string): string {
  const fits = ([, span]: typeof SPANS[number]): boolean => seconds >= 2 * span || (seconds === span && span > 60)
  const [unit, span] = SPANS.find(fits) ?? ['second', 1]
  return remembered(`${locale} wait`, () => new Intl.RelativeTimeFormat(locale)).format(Math.ceil(seconds / span), unit)
}
