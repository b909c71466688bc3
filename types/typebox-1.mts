// TypeBox 1, the package `typebox`. Where it is not installed, both references to it come to nothing.
/** @ts-ignore */
import type { Static, TSchema } from 'typebox'
import type { ErrorCodeKeyword } from './index.js'

/** @ts-ignore */
declare module 'typebox' {
  interface TSchemaOptions {
    /** The code of this schema's violations: one for all, or one for each keyword. */
    errorCode?: ErrorCodeKeyword | undefined
  }
}

// It has only ES modules, whose types a CommonJS declaration cannot import in every version of TypeScript.
declare module './index.js' {
  interface TypeBox1<Schema> {
    output: Static<Extract<Schema, TSchema>>
  }
}
