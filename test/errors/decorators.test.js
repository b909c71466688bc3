'use strict'

const t = require('tap')
const ts = require('typescript')
const api = require('../..')
const { build, replyTo } = require('../support/app')

function compile (source, experimentalDecorators) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { target: 'ES2022', module: 'CommonJS', experimentalDecorators }
  })
  const exports = {}
  // eslint-disable-next-line no-new-func
  new Function('exports', ...Object.keys(api).filter((name) => /^[A-Z]/.test(name)), outputText)(
    exports, ...Object.entries(api).filter(([name]) => /^[A-Z]/.test(name)).map(([, value]) => value)
  )
  return exports
}

const classes = `
@ErrorMapping({ code: 'user.already_exists', status: 409 })
export class UserExists extends Error {
  @ExposeAsArg(10, 'num') count (): number { return 3 }
  @ExposeAsArg(-1) readonly login: string
  @ExposeAsArg(5) get upper (): string { return this.login.toUpperCase() }
  @ExposeAsArg(5) absent?: string
  password = 'private'
  constructor (login: string) { super(login + ' exists'); this.login = login }
}
export class Child extends UserExists {
  @ExposeAsArg(0) get broken (): string { throw new Error('boom') }
  @ExposeAsArg(-5, 'first') count (): number { return 4 }
}
@ErrorMapping({ code: 'billing.down', status: 503 })
export class Down extends Error {}
@ErrorMapping({ code: 'remapped' })
export class Remapped extends CodedError {
  @ExposeAsArg(0) extra = 1
  constructor () { super('original', { status: 409, args: { id: 7 } }) }
}`

for (const legacy of [false, true]) {
  t.test(legacy ? 'experimentalDecorators' : 'standard decorators', async (t) => {
    const { UserExists, Child, Down, Remapped } = compile(classes, legacy)
    const exposed = { exposeArguments: 'always' }
    const reply = await replyTo(new UserExists('kim'), exposed)
    t.equal(reply.status, 409)
    t.equal(
      reply.text,
      '{"errors":[{"code":"user.already_exists","message":"kim exists",' +
        '"arguments":{"login":"kim","absent":null,"upper":"KIM","num":3}}]}'
    )
    t.equal(
      JSON.stringify((await replyTo(new Child('al'), exposed)).entry.arguments),
      '{"first":4,"login":"al","broken":null,"absent":null,"upper":"AL"}'
    )
    t.strictSame((await replyTo(new Down('host 10.0.0.1'))).entry, {
      code: 'billing.down', message: 'Service Unavailable'
    })
    t.strictSame((await replyTo(new Remapped(), exposed)).entry, {
      code: 'remapped', message: 'Bad Request', arguments: { id: 7, extra: 1 }
    })

    const app = await build({ errors: [UserExists] })
    t.strictSame(app.codedErrors.catalog().find(({ code }) => code === 'user.already_exists')
      .arguments, ['login', 'absent', 'upper', 'num'])

    t.throws(() => compile('class A { @ExposeAsArg(0) static x = 1 }', legacy), /'x' is static/)
    t.throws(() => compile('class A { @ExposeAsArg(0) x (y) {} }', legacy), /'x' must take no parameters/)
    t.throws(() => compile('class A { @ExposeAsArg("a") x = 1 }', legacy), /order must be a number/)
    t.throws(() => compile('@ErrorMapping({ status: 409 }) class A {}', legacy), /code must be a non-empty string/)
  })
}

t.test('a private field', async (t) => {
  const { A } = compile("@ErrorMapping({ code: 'a' }) export class A extends Error { @ExposeAsArg(0) #id = 7 }", false)
  t.strictSame((await replyTo(new A(), { exposeArguments: 'always' })).entry.arguments, { id: 7 })
})
