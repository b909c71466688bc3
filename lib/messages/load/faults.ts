// One start tells all that is wrong with the message files.
import { SetupError } from '../../setup-error'

export interface Faults {
  /** Finding a line takes time, so a fault is worded only if it is told. */
  add (fault: () => string): void
  /** A file that cannot be read at all is one fault, and gives nothing. */
  around<Item> (read: () => Item[]): Item[]
  throwAny (): void
}

const MAX_TOLD = 200

export function createFaults (): Faults {
  const faults: Array<() => string> = []
  return {
    add: (fault) => { faults.push(fault) },
    around (read) {
      try {
        return read()
      } catch (error) {
        if (!(error instanceof SetupError)) throw error
        faults.push(() => error.problem)
        return []
      }
    },
    throwAny () {
      const told = faults.slice(0, MAX_TOLD).map((fault) => fault())
      if (faults.length === 1) throw new SetupError(told[0]!)
      const rest = faults.length > MAX_TOLD ? [`and ${faults.length - MAX_TOLD} more`] : []
      const lines = [`the messages have ${faults.length} faults:`, ...told, ...rest]
      if (faults.length > 0) throw new SetupError(lines.join('\n  - '))
    }
  }
}
