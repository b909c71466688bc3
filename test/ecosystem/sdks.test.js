'use strict'

const t = require('tap')
const { execFile } = require('node:child_process')
const { join } = require('node:path')
const { promisify } = require('node:util')
const { buildSync } = require('esbuild')
const { directoryWith } = require('../support/app')
const { serve } = require('./support/servers')

const program = require.resolve('./support/sdks')

function mock ({ url }, response) {
  const statusCode = Number(url.split('/')[1])
  if (Number.isNaN(statusCode)) return
  const detail = { code: 'PRIVATE', message: 'PRIVATE' }
  response.writeHead(statusCode, {
    'content-type': 'application/json', 'set-cookie': 'PRIVATE=1', 'www-authenticate': 'PRIVATE', 'retry-after': '0'
  })
  // resend gives its caller this very object, with the three members that its API sends.
  const ofResend = { statusCode, name: 'restricted_api_key', message: 'PRIVATE' }
  response.end(JSON.stringify(url.includes('/emails/') ? ofResend : { ...detail, error: detail, errors: [detail] }))
}

function bundled (t, minify) {
  const outfile = join(directoryWith(t, {}), 'app.cjs')
  buildSync({ entryPoints: [program], bundle: true, platform: 'node', minify, outfile, logLevel: 'error' })
  return outfile
}

const forms = { 'as it is': () => program, bundled: (t) => bundled(t, false), minified: (t) => bundled(t, true) }

for (const [form, fileOf] of Object.entries(forms)) {
  t.test(`no SDK passes its status, text or headers: ${form}`, async (t) => {
    const origin = await serve(t, mock)
    const { stdout } = await promisify(execFile)(process.execPath, [fileOf(t), origin])
    const { '/own': own, '/wrapped': wrapped, ...replies } = JSON.parse(stdout.trim().split('\n').at(-1))
    t.match(own, { status: 404, body: /No order/ })
    t.match(wrapped, { status: 409, body: /"Conflict"/ })
    t.equal(Object.keys(replies).length, 39)
    for (const [url, { status, headers, body }] of Object.entries(replies)) {
      const expected = url.endsWith('slow') ? [504, 'upstream.timeout'] : [502, 'upstream.failed']
      t.strictSame([status, JSON.parse(body).errors[0].code, headers['retry-after']], [...expected, undefined], url)
      t.notMatch(body + JSON.stringify(headers), 'PRIVATE')
    }
  })
}
