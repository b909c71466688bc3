'use strict'

const t = require('tap')
require('reflect-metadata')
const { Type } = require('class-transformer')
const cv = require('class-validator')
const { CodedError } = require('../..')
const { exceptionFactory, useCodedErrors } = require('../../dist/lib/exports/nestjs')
const { brief, replyTo } = require('../support/app')
const { run, snippet } = require('../support/snippets')
const { thrownBy } = require('./support/servers')

/** What TypeScript makes of decorators. */
function dto (properties) {
  class Dto {}
  for (const [name, decorators] of Object.entries(properties)) Reflect.decorate(decorators, Dto.prototype, name)
  return Dto
}

class InStock {
  validate = (count) => count !== 8
  defaultMessage = () => 'Eight is sold out'
}
cv.ValidatorConstraint()(InStock)

const Line = dto({ qty: [cv.IsInt(), cv.Min(1)] })
const Order = dto({
  name: [cv.IsString(), cv.MinLength(3, { context: { errorCode: 'name.short' } }), cv.MaxLength(5), cv.IsDefined({
    context: { errorCode: 'name.required' }
  })],
  email: [cv.IsEmail()],
  password: [cv.Length(8, 20)],
  size: [cv.IsEnum({ S: 'S', M: 'M' })],
  tags: [cv.IsArray(), cv.IsString({ each: true })],
  lines: [cv.ValidateNested({ each: true }), cv.ArrayMinSize(1), Type(() => Line)],
  card: [cv.IsOptional(), cv.IsCreditCard()],
  day: [cv.IsOptional(), Type(() => Date), cv.MinDate(new Date('2020-01-01'))],
  zip: [cv.IsOptional(), cv.Matches(/^\d+$/), cv.IsNotIn(['0'])],
  pack: [cv.IsOptional(), cv.IsPositive(), cv.IsDivisibleBy(2), cv.Validate(InStock)],
  note: [cv.IsOptional(), cv.MaxLength(2, { message: 'Keep it short' })]
})
// Its rules differ from those of Order only in their limits.
dto({ name: [cv.MinLength(9), cv.MaxLength(90)], qty: [cv.Min(7)] })
const good = {
  name: 'kim', email: 'kim@example.com', password: 'long enough', size: 'S', tags: [], lines: [{ qty: 1 }]
}

async function start (t) {
  const nest = await import('@nestjs/common')
  const { APP_FILTER, NestFactory } = await import('@nestjs/core')
  class Handled extends Error {}
  const thrown = {
    conflict: new nest.ConflictException('The name is taken'),
    bare: new nest.NotFoundException(),
    broken: new nest.InternalServerErrorException('PRIVATE'),
    crash: new Error('PRIVATE'),
    coded: new CodedError('order.closed', { status: 410 }),
    handled: new Handled()
  }

  class Orders {
    fail (how) { throw thrown[how] }
    guarded () {}
    create () { return {} }
  }
  function route (name, decorators, parameter, type) {
    parameter?.(Orders.prototype, name, 0)
    Reflect.defineMetadata('design:paramtypes', [type], Orders.prototype, name)
    Reflect.decorate(decorators, Orders.prototype, name, Object.getOwnPropertyDescriptor(Orders.prototype, name))
  }
  route('fail', [nest.Get('fail/:how')], nest.Param('how'), String)
  route('guarded', [nest.Get('guarded'), nest.UseGuards({ canActivate: () => false })])
  route('create', [nest.Post('orders')], nest.Body(), Order)
  nest.Controller()(Orders)

  class Filter {
    catch (_, host) { host.switchToHttp().getResponse().code(418).send({ mine: true }) }
  }
  nest.Catch(Handled)(Filter)
  class AppModule {
    configure (consumer) {
      consumer.apply(async (request, _, next) => {
        if (request.headers['x-refuse']) throw new nest.UnauthorizedException()
        next()
      }).forRoutes('guarded')
    }
  }
  nest.Module({ controllers: [Orders], providers: [{ provide: APP_FILTER, useClass: Filter }] })(AppModule)

  nest.Logger.overrideLogger(false)
  const { app } = await run(snippet('adopting.md', 'NestJS'), { AppModule, logger: false }, (name) => import(name))
  await app.init()
  t.teardown(() => app.close())
  return { app, NestFactory }
}

t.test("every error has the plugin's reply", async (t) => {
  const { app } = await start(t)
  const cases = [
    ['/fail/conflict', '409 http.conflict The name is taken'],
    ['/fail/bare', '404 http.not_found Not Found'],
    ['/fail/broken', '500 http.internal_server_error Internal Server Error'],
    ['/fail/crash', '500 unknown_error Something went wrong on our side'],
    ['/fail/coded', '410 order.closed Gone'],
    ['/guarded', /^403 security.access_denied/],
    [{ url: '/guarded', headers: { 'x-refuse': '1' } }, '401 security.auth_required Authentication is required'],
    ['/none', '404 web.no_handler Nothing was found at /none'],
    ['/orders', /^405 web.method_not_allowed/],
    [{ method: 'POST', url: '/orders', payload: '{', headers: { 'content-type': 'application/json' } },
      /^400 web.invalid_or_missing_body/]
  ]
  for (const [request, expected] of cases) {
    const response = await app.inject(request)
    const { code, message } = response.json().errors[0]
    t.match(`${response.statusCode} ${code} ${message}`, expected)
  }
  t.strictSame((await app.inject('/fail/handled')).json(), { mine: true }, "the app's own filter goes first")
  await t.rejects(useCodedErrors(app), /call it before the Nest app's init\(\) or listen\(\)/)
  await t.rejects(
    useCodedErrors({ getHttpAdapter: () => ({ getType: () => 'express' }) }), /must use the FastifyAdapter/
  )
})

t.test("class-validator's errors are violations", async (t) => {
  const { app } = await start(t)
  const post = (change, headers) => app.inject({
    method: 'POST', url: '/orders', payload: { ...good, ...change }, headers
  })
  t.equal((await post({})).statusCode, 201)

  const cases = [
    [{ email: undefined }, ['email validation.required', { invalid: null }]],
    [{ password: 7 }, ['password validation.type_mismatch', { expected: 'string', invalid: '[redacted]' }]],
    [{ name: undefined }, ['name name.required', { invalid: null }]],
    [{ name: 7 }, ['name validation.type_mismatch', { expected: 'string', invalid: 7 }]],
    [{ name: 'k' }, ['name name.short', { min: 3, invalid: 'k' }]],
    [{ name: 'kimberly' }, ['name validation.max_length', { max: 5, invalid: 'kimberly' }]],
    [{ email: 'x' }, ['email validation.format', { format: 'email', invalid: 'x' }]],
    [{ password: 'tulip' }, ['password validation.min_length', { min: 8, invalid: '[redacted]' }]],
    [{ size: 'XL' }, ['size validation.enum', { allowed: ['S', 'M'], invalid: 'XL' }]],
    [{ tags: ['a', 1] }, ['tags[1] validation.type_mismatch', { expected: 'string', invalid: 1 }]],
    [{ lines: [] }, ['lines validation.min_items', { min: 1, invalid: '[array]' }]],
    [{ lines: [{ qty: 1 }, { qty: 0 }, {}] }, ['lines[1].qty validation.minimum', { value: 1, invalid: 0 }],
      ['lines[2].qty validation.required', { invalid: null }]],
    [{ day: '2019-01-01' },
      ['day validation.minimum', { value: '2020-01-01T00:00:00.000Z', invalid: '2019-01-01T00:00:00.000Z' }]],
    [{ zip: 'x' }, ['zip validation.pattern', { pattern: '^\\d+$', invalid: 'x' }]],
    [{ pack: -1 }, ['pack validation.exclusive_minimum', { value: 0, invalid: -1 }],
      ['pack validation.multiple_of', { value: 2, invalid: -1 }]],
    [{ card: 'x' }, ['card validation.custom', { invalid: 'x' }]],
    [{ extra: 1 }, ['extra validation.unknown_property', { invalid: 1 }]]
  ]
  for (const [change, ...expected] of cases) {
    const response = await post(change)
    const found = response.json().errors.map(
      ({ field, code, arguments: { property, ...args } }) => [`${field} ${code}`, args]
    )
    t.strictSame([response.statusCode, ...found], [400, ...expected])
  }
  const messages = (await post(
    { email: 'x', card: 'x', pack: 8, note: 'long' }, { 'accept-language': 'de' }
  )).json().errors.map(({ message }) => message)
  t.match(messages, [
    /^Das Feld email muss eine gültige E-Mail-Adresse/, /^Das Feld card ist/, 'Eight is sold out', 'Keep it short'
  ])
  t.match((await post({ lines: Array(5000).fill({}) })).json(), { errors: { length: 50 }, truncated: true })
})

t.test("Nest's other pipes", async (t) => {
  const nest = await import('@nestjs/common')
  const { z } = require('zod')
  const scope = { exceptionFactory, app: { useGlobalPipes () {} } }
  const { pipe } = await run(snippet('adopting.md', 'NestJS', 1), scope, (name) => import(name))
  const schema = z.object({ name: z.string().min(3), password: z.enum(['a']) })
  const cases = [
    [new nest.ParseIntPipe({ exceptionFactory }), 'PRIVATE', {}, ['. custom']],
    [new nest.ParseArrayPipe({ items: Number, exceptionFactory }), '1,PRIVATE', {}, ['. custom']],
    [new nest.ParseArrayPipe({ items: Line, exceptionFactory }), [{ qty: 0 }], {}, ['qty minimum']],
    [pipe, { name: 'x', password: 'PRIVATE' }, { type: 'body', schema }, ['name min_length', 'password enum']]
  ]
  for (const [one, value, metadata, expected] of cases) {
    const reply = await replyTo(await thrownBy(() => one.transform(value, metadata)), { exposeArguments: 'always' })
    t.strictSame([reply.status, brief(reply), reply.text.includes('PRIVATE')], [400, expected, false])
  }
})
