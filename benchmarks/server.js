'use strict'

// One contender in a process of its own. It answers each message with the CPU time that it has used.
const { createHook } = require('node:async_hooks')

// If a full collection finds no tick object alive, V8 forgets their shape and process.nextTick stays slow for good.
// That would strike some contenders and spare others, so each keeps one.
const hook = createHook({ init (_id, _type, _trigger, tick) { globalThis.keptTick = tick } }).enable()
process.nextTick(() => {})
hook.disable()

const contenders = require('./contenders')

contenders[process.argv[2]](process.argv[3] === 'on').then(async (app) => {
  process.send(await app.listen({ host: '127.0.0.1', port: 0 }))
  process.on('message', () => {
    const { user, system } = process.cpuUsage()
    process.send(user + system)
  })
  process.on('disconnect', () => process.exit())
})
