'use strict'

const { spawn } = require('node:child_process')
const { once } = require('node:events')
const { readFileSync } = require('node:fs')
const { join } = require('node:path')

const readme = readFileSync(join(__dirname, '../../README.md'), 'utf8')
const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(readme)[1]

/** Runs the README's example in a folder, sends the README's request over HTTP, and gives the reply beside the one that the README shows. */
module.exports = async function runReadmeExample (cwd) {
  const source = block('js').replace('await app.listen({ port: 3000 })', "console.log(await app.listen({ host: '127.0.0.1', port: 0 }))")
  const server = spawn(process.execPath, ['--input-type=module', '--eval', source], { cwd, stdio: ['ignore', 'pipe', 'inherit'] })
  try {
    const origin = await Promise.race([once(server.stdout, 'data'), once(server, 'exit').then(() => { throw new Error('the example did not start') })])
    const [, path, body] = /curl localhost:3000(\S+) .* -d '(.*)'/.exec(readme)
    const response = await fetch(String(origin).trim() + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
    return { status: response.status, actual: await response.json(), shown: JSON.parse(block('json')) }
  } finally {
    server.kill()
  }
}
