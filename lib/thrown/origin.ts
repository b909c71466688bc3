// Where an error was made, by the first frame of its stack.
import { realpathSync } from 'node:fs'
import type { Thrown } from '../../types/internal'
import { attempt } from '../unknown'

/** The origin is `unknown` in a bundle and where stacks are off, since an app and its libraries look alike there. */
export type Origin = 'app' | 'foreign' | 'unknown'

const FRAME = '\n    at '

// The engine throws these from the app's own lines: "Cannot read properties of undefined (reading 'iban')".
const engineErrors: unknown[] = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError', 'URIError', 'EvalError']
const runtimeFile = /^(node|ext|bun|native)(:|$)/
const lastPackage = /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/

let home: { file: string | undefined, packages: unknown[] } | undefined

export function originOf (error: Thrown): Origin {
  // Node's assert() cuts its own frames off.
  if (engineErrors.includes(error.constructor?.name) || error.code === 'ERR_ASSERTION') return 'foreign'
  const { stack } = error
  if (stack === '') return 'foreign'
  if (!(Error.stackTraceLimit > 0)) return 'unknown'
  const file = typeof stack === 'string' ? firstFileIn(stack) : undefined
  if (file === undefined || runtimeFile.test(file)) return 'foreign'

  home ??= findHome()
  if (file === home.file) return 'unknown'
  const name = packageOf(file)
  return name === undefined || home.packages.includes(name) ? 'app' : 'foreign'
}

/** A text with a frame in it holds a stack, or would pass for the first frame of its own. */
export function hasFrame (text: string): boolean {
  return text.includes(FRAME)
}

/** A built-in function, as in `at JSON.parse (<anonymous>)`, has no file. */
function firstFileIn (stack: string): string | undefined {
  const start = stack.indexOf(FRAME)
  if (start === -1) return undefined
  const end = stack.indexOf('\n', start + 1)
  const frame = stack.slice(start + FRAME.length, end === -1 ? undefined : end)
  const place = frame.endsWith(')') ? frame.slice(frame.indexOf('(') + 1, -1) : frame.replace(/^async /, '')
  const position = place.search(/:\d+(:\d+)?$/)
  return position === -1 ? undefined : place.slice(0, position)
}

/** The plugin's own file, and the names of the package that the process was started from or in. */
function findHome (): NonNullable<typeof home> {
  const places = [attempt(() => realpathSync(process.argv[1]!)), attempt(() => process.cwd())]
  return { file: firstFileIn(String(new Error().stack)), packages: places.map((place = '') => packageOf(place)) }
}

function packageOf (path: string): string | undefined {
  return path.includes('node_modules') ? lastPackage.exec(path)?.[1]?.replace('\\', '/') : undefined
}
