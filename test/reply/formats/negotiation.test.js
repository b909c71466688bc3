'use strict'

const t = require('tap')
const { replyTo, UNKNOWN } = require('../../support/app')

const error = new Error('x')
const csv = { contentType: 'text/csv', render: ({ errors }) => Buffer.from(errors.map(({ code }) => code).join()) }

t.test('a list of formats is chosen from by Accept', async (t) => {
  const cases = [
    [undefined, 'application/problem+json'],
    ['*/*', 'application/problem+json'],
    ['text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'text/html'],
    ['application/json, text/plain, */*', 'application/problem+json'],
    ['application/problem+xml; charset=utf-8', 'application/problem+xml'],
    ['application/xml', 'application/problem+xml'],
    ['text/html;q=0.1, text/csv', 'text/csv'],
    ['image/png', 'application/problem+json'],
    [';;;=', 'application/problem+json']
  ]
  for (const [accept, expected] of cases) {
    const { status, headers } = await replyTo(error, { format: ['problem', 'html', 'xml', csv] }, accept && { accept })
    t.strictSame([status, headers['content-type'].split(';')[0], headers.vary], [500, expected, 'Accept'], accept)
  }
  const both = await replyTo(error, { format: ['problem', 'errors'], locales: ['de'] }, { accept: 'application/json' })
  t.strictSame([both.body, both.headers.vary], [UNKNOWN, 'Accept, Accept-Language'])
})

t.test("the app's own formats", async (t) => {
  t.strictSame((await replyTo(error, { format: ({ status, errors: [{ code }] }) => ({ status, code }) })).body, {
    status: 500, code: 'unknown_error'
  })
  t.strictSame((await replyTo(error, { format: (httpError) => httpError })).body, UNKNOWN)
  t.match(await replyTo(error, { format: csv }), {
    text: 'unknown_error', headers: { 'content-type': 'text/csv', vary: undefined }
  })
  t.strictSame((await replyTo(error, { format: () => undefined })).body, UNKNOWN, 'one that gives nothing falls back')
})
