'use strict'

const t = require('tap')
const { spawn } = require('node:child_process')
const { once } = require('node:events')
const { mkdirSync, symlinkSync } = require('node:fs')
const { join } = require('node:path')
const { directoryWith } = require('./support/app')
const followPage = require('./support/readme')

const root = join(__dirname, '..')

function folderWithPackages (t) {
  const folder = directoryWith(t, {})
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(root, join(folder, 'node_modules/fastify-coded-errors'))
  for (const name of ['fastify', '@fastify', '@sinclair']) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name))
  }
  return folder
}

for (const [page, count] of [['README.md', 3], ['docs/getting-started.md', 6]]) {
  t.test(`${page} runs as it is printed`, async (t) => {
    const results = await followPage(page, folderWithPackages(t))
    t.equal(results.length, count)
    for (const { actual, shown, printed } of results) {
      t.strictSame(actual, shown)
      if (actual[0] !== 500) t.equal(printed, '', 'and prints no warning')
    }
  })
}

t.test('the users API answers each request that it suggests', async (t) => {
  const server = spawn(process.execPath, ['examples/users-api/server.mjs'], {
    cwd: root, env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 'inherit']
  })
  t.teardown(() => server.kill())
  const printed = String(await once(server.stdout, 'data'))

  const bodies = []
  for (const [, url, flags] of printed.matchAll(/curl (\S+)(.*)/g)) {
    const body = /-d '(.*)'/.exec(flags)?.[1]
    const headers = [...flags.matchAll(/-H '(.*?): (.*?)'/g)].map((match) => match.slice(1))
    bodies.push(await (await fetch(url, {
      method: /-X (\w+)/.exec(flags)?.[1] ?? (body ? 'POST' : 'GET'), headers, body
    })).text())
  }
  t.match(bodies, [
    new RegExp('User name is required.*Email must be a valid email address.*' +
      'Password must have at least 8 characters.*Role must be reader or editor'),
    "The name 'kim' is taken",
    'Es gibt keinen Benutzer mit der Nummer 7',
    '"type":"/errors#user.not_found","title":"Unknown user"',
    'web.method_not_allowed',
    'security.auth_required',
    /^\{"errors":\[\{"code":"unknown_error"/,
    'http_errors_total{code="user.not_found",status="404"} 2'
  ])

  const pages = /In a browser: (.*)/.exec(printed)[1].split(/, | and /)
  t.match(
    await Promise.all(pages.map(async (url) => (await fetch(url, { headers: { accept: 'text/html' } })).text())),
    ['<h1>Unknown user</h1>', '<li id="user.not_found">', '"openapi":"3.0', '<form']
  )
})
