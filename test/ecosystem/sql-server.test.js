'use strict'

// There is no SQL Server to run against, so what a server would answer is put into the drivers' own classes.
const t = require('tap')
const mssql = require('mssql')
const { RequestError } = require('tedious')
const { closedPort } = require('./support/servers')
const { expectFrom } = require('./support/sql')

const throwing = (error) => () => { throw error }

t.test('SQL Server', async (t) => {
  const answers = [
    [
      2627,
      "Violation of UNIQUE KEY constraint 'users_email_key'. Cannot insert duplicate key in object 'dbo.users'. " +
        'The duplicate key value is (PRIVATE).',
      '422 email.taken'
    ],
    [547, 'The INSERT statement conflicted with the FOREIGN KEY constraint "users_team_fk".',
      '409 data.reference_violation'],
    [547, 'The INSERT statement conflicted with the CHECK constraint "users_age_check".', '400 age.negative'],
    [1205, 'Transaction was deadlocked', '503 data.conflict']
  ]
  for (const [number, message, expected] of answers) {
    const error = Object.assign(new RequestError(message, 'EREQUEST'), { number })
    await expectFrom(t, throwing(error), expected, `tedious ${number}`)
    await expectFrom(t, throwing(new mssql.RequestError(error, 'EREQUEST')), expected, `mssql ${number}`)
  }
  await expectFrom(
    t, throwing(new RequestError('Timeout: Request failed to complete in 1ms', 'ETIMEOUT')), '503 data.unavailable'
  )
  const port = await closedPort()
  await expectFrom(t, () => new mssql.ConnectionPool({
    server: '127.0.0.1', port, user: 'a', password: 'b', options: { encrypt: false }
  }).connect(), '503 data.unavailable')
})
