/** The number of characters to add, drop or change in order to turn one text into the other. */
export function editDistance (a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const changed = above[j]! + (a[i] === b[j] ? 0 : 1)
      row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, changed))
    }
    above = row
  }
  return above[b.length]!
}
