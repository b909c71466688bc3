'use strict'

// There is no MongoDB or SQL Server to run against, so what a server would answer is put into the drivers' own classes.
const t = require('tap')
const mongodb = require('mongodb')
const mongoose = require('mongoose')
const mssql = require('mssql')
const { RequestError } = require('tedious')
const { closedPort } = require('./support/servers')
const { expectFrom } = require('./support/sql')

const throwing = (error) => () => { throw error }

t.test('MongoDB and Mongoose', async (t) => {
  const duplicate = { code: 11000, errmsg: 'E11000 duplicate key error collection: db.users index: users_email_key dup key: { email: "PRIVATE" }', keyPattern: { email: 1 } }
  const url = `mongodb://127.0.0.1:${await closedPort()}/?serverSelectionTimeoutMS=50`
  const User = mongoose.model('users', new mongoose.Schema({ age: { type: Number, min: 0 } }, { bufferTimeoutMS: 20, autoCreate: false, autoIndex: false }))
  const cases = [
    [throwing(new mongodb.MongoServerError(duplicate)), '422 email.taken'],
    [throwing(new mongodb.MongoBulkWriteError({ code: 11000, message: 'PRIVATE', writeErrors: [] }, {})), '409 data.duplicate_key'],
    [throwing(new mongoose.Error('PRIVATE', { cause: new mongodb.MongoServerError(duplicate) })), '422 email.taken'],
    [throwing(new mongodb.MongoServerError({ code: 251, errmsg: 'PRIVATE', errorLabels: ['TransientTransactionError'] })), '503 data.conflict'],
    [throwing(new mongoose.Error.DocumentNotFoundError({ id: 'PRIVATE' }, 'users', 0, {})), '404 data.not_found'],
    [throwing(new mongoose.Error.VersionError(new User(), 1, ['age'])), '503 data.conflict'],
    [() => new mongodb.ObjectId('PRIVATE'), '400 data.integrity_violation'],
    [() => new User({ age: -1 }).validate(), '400 data.integrity_violation'],
    [() => User.findById('PRIVATE'), '400 data.integrity_violation'],
    [() => User.find(), '503 data.unavailable'],
    [() => new mongodb.MongoClient(url).connect(), '503 data.unavailable'],
    [() => mongoose.createConnection(url).asPromise(), '503 data.unavailable']
  ]
  for (const [index, [action, expected]] of cases.entries()) await expectFrom(t, action, expected, `case ${index}`)
})

t.test('SQL Server', async (t) => {
  const answers = [
    [2627, "Violation of UNIQUE KEY constraint 'users_email_key'. Cannot insert duplicate key in object 'dbo.users'. The duplicate key value is (PRIVATE).", '422 email.taken'],
    [547, 'The INSERT statement conflicted with the FOREIGN KEY constraint "users_team_fk".', '409 data.reference_violation'],
    [547, 'The INSERT statement conflicted with the CHECK constraint "users_age_check".', '400 age.negative'],
    [1205, 'Transaction was deadlocked', '503 data.conflict']
  ]
  for (const [number, message, expected] of answers) {
    const error = Object.assign(new RequestError(message, 'EREQUEST'), { number })
    await expectFrom(t, throwing(error), expected, `tedious ${number}`)
    await expectFrom(t, throwing(new mssql.RequestError(error, 'EREQUEST')), expected, `mssql ${number}`)
  }
  const port = await closedPort()
  await expectFrom(t, () => new mssql.ConnectionPool({ server: '127.0.0.1', port, user: 'a', password: 'b', options: { encrypt: false } }).connect(), '503 data.unavailable')
})
