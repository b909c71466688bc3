'use strict'

const { spawn } = require('node:child_process')
const { once } = require('node:events')
const { readFileSync } = require('node:fs')
const { join } = require('node:path')

const readme = readFileSync(join(__dirname, '../../README.md'), 'utf8')
const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(readme)[1]

/** Runs the README's example in a folder, and gives the reply to the README's request beside the one that it shows. */
module.exports = async function runReadmeExample (cwd) {
  const onAnyPort = "console.log(await app.listen({ host: '127.0.0.1', port: 0 }))"
  const source = block('js').replace('await app.listen({ port: 3000 })', onAnyPort)
  const stdio = ['ignore', 'pipe', 'inherit']
  const server = spawn(process.execPath, ['--input-type=module', '--eval', source], { cwd, stdio })
  try {
    const ended = once(server, 'exit').then(() => { throw new Error('the example did not start') })
    const origin = await Promise.race([once(server.stdout, 'data'), ended])
    const [, path, body] = /curl localhost:3000(\S+) .* -d '(.*)'/s.exec(block('sh'))
    const headers = Array.from(block('sh').matchAll(/-H '(.*?): (.*?)'/g), (match) => match.slice(1))
    const response = await fetch(String(origin).trim() + path, { method: 'POST', headers, body })
    return { status: response.status, actual: await response.json(), shown: JSON.parse(block('json')) }
  } finally {
    server.kill()
  }
}
