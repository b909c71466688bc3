'use strict'

// Follows a page as a reader would: saves its files, starts its server, and sends its requests.
const { execFileSync, spawn } = require('node:child_process')
const { once } = require('node:events')
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs')
const { dirname, join } = require('node:path')

const onAnyPort = "console.log(await app.listen({ host: '127.0.0.1', port: 0 }))"

async function send (command, entry, cwd) {
  const server = spawn(process.execPath, [entry], { cwd })
  const printed = server.stderr.toArray()
  const result = {}
  try {
    const ended = once(server, 'exit').then(async () => { throw new Error(`it did not start: ${await printed}`) })
    const origin = String(await Promise.race([once(server.stdout, 'data'), ended])).trim()
    const body = /-d '(.*)'/.exec(command)?.[1]
    const headers = Array.from(command.matchAll(/-H '(.*?): (.*?)'/g), (match) => match.slice(1))
    const response = await fetch(origin + /:3000(\S+)/.exec(command)[1], { method: body ? 'POST' : 'GET', headers, body })
    result.actual = [response.status, await response.json()]
  } finally {
    server.kill()
  }
  return { ...result, printed: String(await printed) }
}

/** `cwd` is a folder in which the package is found. It gives each result beside the one that the page shows. */
module.exports = async function followPage (page, cwd) {
  const text = readFileSync(join(__dirname, '../..', page), 'utf8')
  const results = []
  let entry
  for (const [, prose, language, block] of text.matchAll(/(.*?)^```(\w+)\n(.*?)^```/gms)) {
    if (language !== 'sh') {
      const name = Array.from(prose.matchAll(/`([\w./]+\.(?:mjs|json))`/g)).at(-1)[1]
      if (block.includes('app.listen')) entry = name
      mkdirSync(dirname(join(cwd, name)), { recursive: true })
      writeFileSync(join(cwd, name), block.replace('await app.listen({ port: 3000 })', onAnyPort))
    }
    for (const [, command, shown] of block.matchAll(/^(curl [^#]*|node --test\n)((?:# .*\n)+)/gm)) {
      const [, status, body] = /^(\w+) (.*)/s.exec(shown.replace(/^# /gm, ''))
      if (command.startsWith('curl')) {
        results.push({ ...await send(command, entry, cwd), shown: [Number(status), JSON.parse(body)] })
      } else {
        const report = execFileSync(process.execPath, ['--test', '--test-reporter=tap'], { cwd, encoding: 'utf8' })
        results.push({ actual: /^# pass.*\n/m.exec(report)[0], shown, printed: '' })
      }
    }
  }
  return results
}
