const adjustable = Object.getOwnPropertyDescriptor(Error, 'stackTraceLimit')?.writable === true

/**
 * Sets the depth of captured stacks and returns the depth before; with none, an error gets no `stack` at all.
 * Under `--frozen-intrinsics` it does nothing.
 */
export function setStackDepth (depth: number | undefined): number {
  const before = Error.stackTraceLimit
  if (adjustable) Error.stackTraceLimit = depth as number
  return before
}
