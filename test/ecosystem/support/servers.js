'use strict'

const { createServer } = require('node:http')
const { once } = require('node:events')

async function serve (t, listener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

/** A port on loopback that has just been given up, and so refuses connections. */
async function closedPort () {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** What a call throws or rejects with. */
async function thrownBy (action) {
  try {
    await action()
  } catch (error) {
    return error
  }
  throw new Error(`nothing was thrown by ${action}`)
}

const outcome = ({ status, entry }) => `${status} ${entry?.code}`

module.exports = { serve, closedPort, thrownBy, outcome }
