// The names that the manual's snippets take for granted.
import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import type * as plugin from 'fastify-coded-errors'
import type { BackendModule, i18n } from 'i18next'
import type * as typebox from '@sinclair/typebox'
import type * as zod from 'zod'

declare module 'fastify' {
  interface FastifyReply { sendFile (name: string): FastifyReply }
}

declare global {
  const Fastify: typeof import('fastify').default
  const Type: typeof typebox.Type
  const z: typeof zod.z
  const errorsPlugin: typeof plugin.errorsPlugin
  const CodedError: typeof plugin.CodedError
  const WebErrors: typeof plugin.WebErrors
  const ErrorMapping: typeof plugin.ErrorMapping
  const ExposeAsArg: typeof plugin.ExposeAsArg
  const standardValidatorCompiler: typeof plugin.standardValidatorCompiler
  const Taken: plugin.DefinedError<{ username: string }, 'taken'>
  const Quota: plugin.DefinedError<{ limit: number }, 'quota'>

  const app: FastifyInstance
  const options: plugin.ErrorsPluginOptions
  const routes: FastifyPluginAsync
  const body: typebox.TObject
  const OrderSchema: typebox.TObject
  const message: { payload: unknown }
  const response: Response
  const i18next: i18n
  const Backend: BackendModule
  const backend: object
  const db: { query (sql: string): Promise<unknown> }
  const counter: { inc (labels: object): void }
  function handler (): Promise<unknown>
  function showHint (hint: number | string): void
  function isFree (name: string): Promise<boolean>
  function isTaken (name: string): Promise<boolean>
  function createUser (user: unknown): unknown
  class OutOfStock extends Error { left: number }
  class PaymentDeclined extends Error { reason: string }
  class JobFailed extends Error {}
}
