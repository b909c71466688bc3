// Rows indexed by class, `code` and `name`, so that their number does not add to the cost of an error.
import type { ErrorClass } from '../../types'
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { logFault } from '../callbacks'
import { isObject } from '../unknown'
import { when, type Row, type RowHandle } from './rows'

interface NumberedRow {
  readonly position: number
  /** Whether the row selects by class, `code` or `name`. */
  readonly keyed: boolean
  readonly primitives: boolean
  readonly handle: RowHandle
}

/** The rows that one key finds. */
interface Bucket {
  readonly own: NumberedRow[]
  /** `own`, merged with the rows that no key can find. It is worked out on first use. */
  whole?: NumberedRow[]
}

/** Gives what a walk down the rows would give. A cause is shown to the keyed rows alone. */
export type Table = (error: unknown, context: ErrorContext, isCause?: boolean) => ReplyDraft | undefined

// A proxy can fake a prototype chain without end.
const MAX_ANCESTORS = 1000

export function compileTable (rows: readonly Row[]): Table {
  const byPrototype = new Map<unknown, Bucket>()
  const byCode = new Map<unknown, Bucket>()
  const byName = new Map<unknown, Bucket>()
  const always: NumberedRow[] = []

  for (const [position, row] of rows.entries()) {
    const { type, code, name, primitives = false } = row
    const test = testOf(row)
    const keyed = (type ?? code ?? name) !== undefined
    const numbered = { position, keyed, primitives, handle: test === undefined ? row.handle : when(test, row.handle) }
    if (test !== undefined || !keyed) always.push(numbered)
    else if (type !== undefined) append(byPrototype, type.prototype, numbered)
    else if (code !== undefined) append(byCode, code, numbered)
    else append(byName, name, numbered)
  }

  function add (found: NumberedRow[], bucket: Bucket | undefined): NumberedRow[] {
    if (bucket === undefined) return found
    if (found !== always) return merge(found, bucket.own)
    bucket.whole ??= merge(always, bucket.own)
    return bucket.whole
  }

  function rowsFor (error: unknown, context: ErrorContext): NumberedRow[] {
    if (!isObject(error)) return always.filter(({ primitives }) => primitives)
    let found = always
    try {
      let prototype: unknown = byPrototype.size === 0 ? null : Object.getPrototypeOf(error)
      for (let depth = 0; prototype !== null && depth < MAX_ANCESTORS; depth++) {
        found = add(found, byPrototype.get(prototype))
        prototype = Object.getPrototypeOf(prototype)
      }
      found = add(found, byCode.get(error.code))
      found = add(found, byName.get(error.name))
    } catch (fault) {
      logFault(context.logger, 'reading the error', fault)
    }
    return found
  }

  return (error, context, isCause = false) => {
    for (const { keyed, handle } of rowsFor(error, context)) {
      if (isCause && !keyed) continue
      try {
        const draft = handle(error as Thrown, context)
        if (draft !== undefined) return draft
      } catch (fault) {
        logFault(context.logger, 'a handler', fault)
      }
    }
    return undefined
  }
}

/** A class with its own `Symbol.hasInstance` has instances that its prototype does not reveal. */
export function isOrdinaryClass (type: ErrorClass): boolean {
  return type[Symbol.hasInstance] === Function.prototype[Symbol.hasInstance]
}

/** The test of a row that no index can find. */
function testOf ({ type, canHandle }: Row): Row['canHandle'] {
  if (type === undefined || isOrdinaryClass(type)) return canHandle
  return (error) => error instanceof type
}

function append (index: Map<unknown, Bucket>, key: unknown, row: NumberedRow): void {
  const bucket = index.get(key) ?? { own: [], whole: undefined }
  bucket.own.push(row)
  index.set(key, bucket)
}

function merge (a: NumberedRow[], b: NumberedRow[]): NumberedRow[] {
  return a.concat(b).sort((first, second) => first.position - second.position)
}
