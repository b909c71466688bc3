const adjustable = Object.getOwnPropertyDescriptor(Error, 'stackTraceLimit')?.writable === true

/** Sets the depth of captured stacks and returns the depth before. Under `--frozen-intrinsics` it does nothing. */
export function setStackDepth (depth: number): number {
  const before = Error.stackTraceLimit
  if (adjustable) Error.stackTraceLimit = depth
  return before
}
