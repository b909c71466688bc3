// Reading the directories that options name, at start-up.
import { readdirSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { SetupError } from '../../setup-error'

export function listDirectory (location: string | URL, option: string): { directory: string, names: string[] } {
  try {
    const directory = filePathOf(location)
    return { directory, names: readdirSync(directory).sort() }
  } catch (cause) {
    const problem = `cannot read the directory ${String(location)} (${(cause as Error).message})`
    throw new SetupError(`option '${option}': ${problem}`, { cause })
  }
}

export function readFile (file: string): Buffer {
  try {
    return readFileSync(file)
  } catch (cause) {
    throw new SetupError(`${file}: cannot read the file (${(cause as Error).message})`, { cause })
  }
}

export function filePathOf (location: string | URL): string {
  const isPath = typeof location === 'string' && !location.startsWith('file:')
  return isPath ? resolve(location) : fileURLToPath(location)
}
