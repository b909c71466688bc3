// TypeBox ships separate declarations for `import` and `require`; augmentation.ts reaches only the latter.
import type {} from '@sinclair/typebox'
import type { ErrorCodeKeyword } from './index.js'

declare module '@sinclair/typebox' {
  interface SchemaOptions {
    /** The code of this schema's violations: one for all, or one for each keyword. */
    errorCode?: ErrorCodeKeyword | undefined
  }
}
