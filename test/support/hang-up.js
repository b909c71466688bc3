'use strict'

const { once } = require('node:events')
const { connect } = require('node:net')
const { setTimeout: sleep } = require('node:timers/promises')

/** Sends the start of a request, leaves once the app has it, and gives `level status code` for each line of the log. */
module.exports = async function hangUp (t, app, bytes, leave = (socket) => socket.destroy()) {
  await app.listen({ host: '127.0.0.1', port: 0 })
  t.teardown(() => app.close())
  const socket = connect(app.server.address().port, '127.0.0.1').on('error', () => {}).resume()
  socket.write(bytes)
  const [, response] = await once(app.server, 'request')
  await sleep(20)
  leave(socket)
  await once(response, 'close')
  await sleep(100)
  return app.logs.map(({ level, status, codes }) => `${level} ${status} ${codes}`)
}
