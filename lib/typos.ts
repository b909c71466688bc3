// How near a misspelt word is to a right one.

const MAX_WORD = 64

/** ` (did you mean 'x'?)` for the candidate nearest to a name that the app has misspelt, if there is one. */
export function suggestion (name: string, candidates: Iterable<string>, maxTypos = 3): string {
  const [nearest] = [...candidates]
    .map((candidate) => ({ candidate, typos: countTypos(name.toLowerCase(), candidate.toLowerCase(), maxTypos) }))
    .sort((a, b) => a.typos - b.typos)
  return nearest === undefined || nearest.typos > maxTypos ? '' : ` (did you mean '${nearest.candidate}'?)`
}

/** Another library may have a longer name for the same thing, as `statusCode` is for `status`. */
export function memberSuggestion (name: string, known: readonly string[]): string {
  const words = name.split(/_|(?=[A-Z])/).map((word) => word.toLowerCase())
  const inside = words.find((word) => known.includes(word))
  return suggestion(name, known, 2) || suggestion(inside ?? name, known)
}

/**
 * The candidate that differs from a word only in letter case or by a small typo: one from four letters, two from
 * eight. It takes time in proportion to the candidates, so either side may come from a client.
 */
export function nearMiss (word: unknown, candidates: readonly unknown[]): string | undefined {
  if (typeof word !== 'string' || word.length > MAX_WORD) return undefined
  const lowerCase = word.toLowerCase()
  let nearest: string | undefined
  let fewest = 3
  for (const candidate of candidates) {
    if (typeof candidate !== 'string' || candidate === word || Math.abs(candidate.length - word.length) > 2) continue
    const allowed = Math.min(fewest - 1, Math.floor(Math.max(word.length, candidate.length) / 4))
    const other = candidate.toLowerCase()
    const typos = countTypos(lowerCase, other, allowed)
    if (typos > allowed || (typos > 0 && meansOther(lowerCase, other, typos))) continue
    nearest = candidate
    fewest = typos
  }
  return nearest
}

/** Another number, a prefix more or less, or another syllable, as in `internal` and `external`, is no slip. */
function meansOther (a: string, b: string, typos: number): boolean {
  const numbersIn = (word: string): string | undefined => word.match(/[-+]?\p{N}+/gu)?.join()
  if (numbersIn(a) !== numbersIn(b) || a.endsWith(b) || b.endsWith(a)) return true
  let [start, end] = [0, 1]
  while (a[start] === b[start]) start++
  while (a.at(-end) === b.at(-end)) end++
  const hasInnerPrefix = a.length !== b.length && /\P{L}/u.test(a[start - 1] ?? '')
  return hasInnerPrefix || (typos > 1 && Math.max(a.length, b.length) - start - end < 3)
}

/** Two swapped letters count as one typo. Beyond `allowed`, the count is only known to be greater. */
function countTypos (a: string, b: string, allowed: number): number {
  if (a === b) return 0
  if (allowed <= 0 || Math.abs(a.length - b.length) > allowed) return Infinity
  let same = 0
  while (a[same] === b[same]) same++
  const after = (inA: number, inB: number): number => countTypos(a.slice(same + inA), b.slice(same + inB), allowed - 1)
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same]
  return 1 + Math.min(after(1, 1), after(1, 0), after(0, 1), isSwap ? after(2, 2) : Infinity)
}
