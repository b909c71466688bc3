// fastify-coded-errors/nestjs. Nest is known by its shapes alone.
import type { FastifyInstance, FastifyReply } from 'fastify'
import type { ErrorsPluginOptions } from '../../types'
import { fastifyPlugin } from 'fastify-plugin'
import { metadata, register } from '../plugin'
import { SetupError } from '../setup-error'
import { isObject } from '../unknown'
import { plainViolation } from '../validation/schema/violation'
import { translateFailure } from '../validation/validators'
import { classValidatorViolations } from '../validation/validators/class-validator'
import type { PropertyError } from '../validation/validators/class-validator/decorators'
import type { StandardIssue } from '../validation/validators/standard'
import { violationsError } from '../validation/violations/service'

/** What `NestFactory.create` gives. */
export interface NestApplication {
  getHttpAdapter (): { getType (): string, getInstance (): unknown }
  useGlobalFilters (...filters: never[]): unknown
}

interface ArgumentsHost {
  getType (): string
  getArgs (): unknown[]
}

const handOver = {
  catch (exception: unknown, host: ArgumentsHost): void {
    const [, reply, next] = host.getArgs()
    // A middleware has Node's own response, and its promise is not awaited.
    const isMiddleware = host.getType() === 'http' && (reply as FastifyReply).raw === undefined
    if (isMiddleware && typeof next === 'function') next(exception)
    else throw exception
  }
}

/**
 * Gives a Nest app on Fastify the plugin's replies. The app's own exception filters are asked first.
 *
 * @example
 * const app = await NestFactory.create(AppModule, new FastifyAdapter())
 * await useCodedErrors(app, { exposeArguments: 'non-empty' })
 */
export async function useCodedErrors (nestApp: NestApplication, options: ErrorsPluginOptions = {}): Promise<void> {
  const adapter = nestApp.getHttpAdapter()
  if (adapter.getType() !== 'fastify') throw new SetupError('useCodedErrors: the Nest app must use the FastifyAdapter')
  if (Reflect.get(nestApp, 'isInitialized') === true) {
    throw new SetupError("useCodedErrors: call it before the Nest app's init() or listen()")
  }
  await (adapter.getInstance() as FastifyInstance).register(fastifyPlugin(register, metadata), options)

  // Nest would put its own two handlers in the place of the plugin's.
  Object.assign(adapter, { setErrorHandler () {} }, options.notFound === false ? {} : { setNotFoundHandler () {} })
  nestApp.useGlobalFilters(handOver as never)
  // The last filter is asked first, and those of APP_FILTER are there already.
  const config = Reflect.get(nestApp, 'config') as { getGlobalFilters? (): unknown[] } | undefined
  const filters = config?.getGlobalFilters?.()
  filters?.unshift(filters.pop())
}

/**
 * Turns what Nest's pipes find into violations: the errors of class-validator, the issues of a Standard Schema, or the
 * text of a pipe such as `ParseIntPipe`.
 *
 * @example
 * app.useGlobalPipes(new ValidationPipe({ exceptionFactory }))
 */
export function exceptionFactory (
  errors: readonly PropertyError[] | readonly StandardIssue[] | string | readonly string[]
): Error {
  const list: readonly unknown[] = Array.isArray(errors) ? errors : [errors]
  const isOfClass = (item: unknown): boolean => isObject(item) && !('message' in item)
  if (list.length > 0 && list.every(isOfClass)) {
    const ofClass = list as PropertyError[]
    // With the object at hand, a text that quotes another field's secret can be told.
    return violationsError(classValidatorViolations(ofClass), ofClass[0]!.target)
  }
  // A pipe's text names no field, and may quote the input.
  if (!isObject(list[0])) return violationsError({ violations: [plainViolation('custom', undefined)], partial: false })
  return violationsError(translateFailure(list, { data: undefined }))
}
