'use strict'

const t = require('tap')
const { build, call, poster, brief } = require('../../support/app')
const { isOldest } = require('../../support/oldest')

const closed = { ajv: { customOptions: { removeAdditional: false, strict: false } } }
const LIMIT = 64 * 1024

t.test('past maxViolations the body says that it is truncated', async (t) => {
  const post = await poster({ type: 'array', items: { type: 'integer' } }, { validation: { maxViolations: 3 } })
  t.match((await post(['a', 'b', 'c'])).body, { errors: { length: 3 }, truncated: undefined })
  t.match((await post(['a', 'b', 'c', 'd'])).body, { errors: { length: 3 }, truncated: true })
})

t.test('no body within the limit gets a reply of 64 KiB, in any format', async (t) => {
  const keys = (make, length = 400) => Object.fromEntries(Array.from({ length }, (_, i) => [make(i), make(i)]))
  const item = {
    $id: 'item',
    type: 'object',
    required: ['a', 'b', 'c'],
    properties: {
      children: { type: 'array', items: { $ref: 'item' } }
    }
  }
  const shapes = [
    [{ type: 'array', items: { $ref: 'item' } }, Array(40000).fill({})],
    ...['\u0001', '"', '語', 'k'].map(
      (character) => [{ type: 'object', additionalProperties: false }, keys((i) => i + character.repeat(190))]
    ),
    [{ type: 'object', additionalProperties: { type: 'array', items: { type: 'integer' } } },
      { ['k'.repeat(500000)]: Array(50000).fill('x') }],
    [{ type: 'array', items: { enum: Array.from({ length: 500 }, (_, i) => `<choice ${i}>`) } }, Array(100).fill('x')]
  ]
  for (const [schema, payload] of shapes) {
    const post = await poster(schema, { format: ['errors', 'problem', 'xml', 'html'], locales: ['ru'] }, closed, [item])
    for (const accept of ['application/json', 'application/problem+json', 'application/problem+xml', 'text/html']) {
      const { status, text } = await post(payload, { accept, 'accept-language': 'ru' })
      t.ok(status === 400 && Buffer.byteLength(text) < LIMIT, `${accept}: ${Buffer.byteLength(text)} bytes`)
    }
    t.equal((await post(payload)).body.truncated, true)
  }
})

t.test('depth', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  const node = ($id, next) => ({ $id, type: 'object', properties: { n: { type: 'integer' }, next } })
  const params = { type: 'object', properties: { id: { type: 'integer' } } }
  app.post('/plain/:id', { schema: { params, body: node('plain', { $ref: '#' }) } }, async () => 1)
  app.post('/union/:id', {
    schema: { body: node('union', { anyOf: [{ type: 'null' }, { $ref: '#' }] }) }
  }, async () => 1)
  const post = (url, depth, head = '') => call(app, {
    method: 'POST',
    url,
    headers: { 'content-type': 'application/json' },
    payload: `{${head}${'"next":{'.repeat(depth)}"n":"x"${'}'.repeat(depth + 1)}`
  })
  const codes = ({ body }) => body.errors.map(({ code }) => code)

  for (const url of ['/plain/1', '/union/1']) {
    t.strictSame(brief(await post(url, 30)), [`${'next.'.repeat(30)}n type_mismatch`])
    t.match((await post(url, 1000)).body.errors, {
      length: 1, 0: { code: 'validation.type_mismatch', field: 'next.'.repeat(40), arguments: { expected: 'integer' } }
    })
    const overflow = await post(url, 100000)
    t.strictSame([overflow.status, overflow.entry.message, overflow.logs.map(({ level }) => level)], isOldest
      ? [500, 'Something went wrong on our side', ['error']]
      : [400, 'The request body is nested too deeply', ['info']])
    const behind = await post(url, 100000, '"n":"x",')
    t.strictSame([codes(behind), behind.body.truncated, behind.logs.length], [['validation.type_mismatch'], true, 1])
  }
  t.strictSame(codes(await post('/plain/x', 100000)), ['validation.type_mismatch', 'validation.too_deep'])
})

t.test('a pattern never runs on a text that broke maxLength', async (t) => {
  const tested = []
  const regExp = Object.assign((pattern, flags) => ({
    test: (text) => { tested.push(text); return new RegExp(pattern, flags).test(text) }, toString: () => pattern
  }), { code: 'spy' })
  const keywords = [{ keyword: 'spy', type: 'string', validate: (_, text) => tested.push(text) > 0 }]
  const long = 'a'.repeat(12)
  const post = await poster({
    type: 'object',
    properties: {
      a: { type: 'string', maxLength: 10, pattern: '^b', spy: true },
      b: { allOf: [{ maxLength: 10 }, { pattern: '^b' }] },
      c: { anyOf: [{ type: 'string', maxLength: 10, pattern: '^b' }, { type: 'null' }] },
      d: { propertyNames: { maxLength: 10 }, patternProperties: { '^b': { type: 'string' } } },
      e: { type: 'string', maxLength: 10, pattern: '^b' }
    }
  }, {}, { ajv: { customOptions: { code: { regExp }, keywords, strict: false } } })
  t.strictSame(brief(await post({ a: long, b: long, c: long, d: { [long]: 1 }, e: 'short' })), [
    'a max_length', 'b max_length', 'c max_length', `d.${long} property_names`, 'e pattern'
  ])
  t.strictSame(tested.filter((text) => /^(a+|short)$/.test(text)), ['short'])
})

t.test('but it does run on an equal text in another field', async (t) => {
  const post = await poster({
    type: 'object', properties: { a: { type: 'string', maxLength: 1 }, b: { type: 'string', pattern: '^b' } }
  })
  t.strictSame(brief(await post({ a: 'aa', b: 'aa' })), ['a max_length', 'b pattern'])
})

t.test('uniqueItems, which is quadratic, does not run on a list that is too long', async (t) => {
  t.strictSame(
    brief(await (await poster({ type: 'array', maxItems: 2, uniqueItems: true }))([{}, {}, {}])), ['. max_items']
  )
})

t.test('a path gives the same entry whether or not there was room to remember it', async (t) => {
  const properties = {
    a: { $ref: '#' },
    b: { $ref: '#' },
    list: {
      type: 'array', items: { type: 'integer', errorCode: 'item' }
    },
    key: { type: 'integer', writeOnly: true }
  }
  const post = await poster({ $id: 'tree', type: 'object', properties })
  const paths = Array.from({ length: 150 }, (_, n) => [...n.toString(2)].map((bit) => 'ab'[bit]))
  const wrong = []
  for (const path of [...paths, ...paths]) {
    const { body } = await post(
      path.reduceRight((inner, name) => ({ [name]: inner }), { list: ['x', 1, 1, 1, 1, 1, 'y'], key: 'z' })
    )
    const found = body.errors.map(({ code, field, arguments: { invalid } }) => `${code} ${field} ${invalid}`).join()
    const at = path.join('.')
    if (found !== `item ${at}.list[0] x,item ${at}.list[6] y,validation.type_mismatch ${at}.key [redacted]`) {
      wrong.push(found)
    }
  }
  t.strictSame(wrong, [])
})
