// fastify-coded-errors/openapi for `import`.
// TypeBox's `Static` accepts only schemas that are typed by the same half of TypeBox.
import type { TUnsafe } from '@sinclair/typebox'
import * as openapi from './openapi.js'

type Retyped<Schema extends { static: unknown }> = TUnsafe<(Schema & { params: [] })['static']>

export { withErrors } from './openapi.js'
export const ErrorsBodySchema = openapi.ErrorsBodySchema as unknown as Retyped<typeof openapi.ErrorsBodySchema>
export const ProblemBodySchema = openapi.ProblemBodySchema as unknown as Retyped<typeof openapi.ProblemBodySchema>
