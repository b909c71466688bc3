'use strict'

const t = require('tap')
const { setTimeout: sleep } = require('node:timers/promises')
const { BSON, MongoClient, ObjectId } = require('mongodb')
const mongoose = require('mongoose')
const { closedPort } = require('./support/servers')
const { expectFrom } = require('./support/sql')

const BAD_VALUE = '400 data.integrity_violation'
const AWAY = '503 data.unavailable'
const port = process.env.MONGODB_PORT
const url = `mongodb://127.0.0.1:${port}/app?directConnection=true&retryWrites=false&retryReads=false`

t.test('without a server', async (t) => {
  const refused = `mongodb://127.0.0.1:${await closedPort()}/?serverSelectionTimeoutMS=50`
  const User = mongoose.model('users', new mongoose.Schema({}, {
    bufferTimeoutMS: 20, autoCreate: false, autoIndex: false
  }))
  await expectFrom(t, () => new ObjectId('PRIVATE'), BAD_VALUE)
  const circular = {}
  await expectFrom(t, () => BSON.serialize(Object.assign(circular, { circular })), '500 unknown_error')
  for (const action of [
    () => User.find(), () => new MongoClient(refused).connect(), () => mongoose.createConnection(refused).asPromise()
  ]) await expectFrom(t, action, AWAY)
})

t.test('on a server', { skip: !port && 'no MongoDB server' }, async (t) => {
  const open = (t, options) => {
    const client = new MongoClient(url, options)
    t.teardown(() => client.close())
    return client
  }
  const client = open(t)
  const admin = client.db('admin')
  await admin.command({ replSetInitiate: { _id: 'test', members: [{ _id: 0, host: `127.0.0.1:${port}` }] } })
  while (!(await admin.command({ hello: 1 })).isWritablePrimary) await sleep(100)
  const users = await client.db().createCollection('users', { validator: { age: { $not: { $lt: 0 } } } })
  await users.createIndex({ email: 1 }, { unique: true, name: 'one email each' })
  await users.insertOne({ email: 'PRIVATE' })
  const names = { 'one email each': { code: 'email.taken' } }
  const failNext = (data) => admin.command({
    configureFailPoint: 'failCommand', mode: { times: 1 }, data: { failCommands: ['find'], ...data }
  })

  await t.test('mongodb', async (t) => {
    const twin = () => ({ email: 'PRIVATE' })
    const duplicates = [() => users.insertOne(twin()), () => users.insertMany([twin()]), () => client.bulkWrite([{
      namespace: 'app.users', name: 'insertOne', document: twin()
    }])]
    for (const action of duplicates) await expectFrom(t, action, '409 email.taken', String(action), names)
    await expectFrom(t, () => users.insertOne({ email: 'x', age: -1 }), BAD_VALUE)

    const sessions = [client.startSession(), client.startSession()]
    for (const session of sessions) session.startTransaction()
    await users.updateOne({}, { $set: { age: 1 } }, { session: sessions[0] })
    await expectFrom(t, () => users.updateOne({}, { $set: { age: 2 } }, { session: sessions[1] }), '503 data.conflict')
    for (const session of sessions) await session.endSession()

    await expectFrom(t, () => users.find({ $where: 'sleep(500) || true' }).maxTimeMS(10).toArray(), AWAY, 'maxTimeMS')
    const hurried = open(t, { socketTimeoutMS: 300 }).db().collection('users')
    await hurried.findOne()
    await failNext({ blockConnection: true, blockTimeMS: 600 })
    await expectFrom(t, () => hurried.findOne(), AWAY, 'socketTimeoutMS')
    const narrow = open(t, { maxPoolSize: 1, waitQueueTimeoutMS: 100 }).db().collection('users')
    await narrow.findOne()
    await failNext({ blockConnection: true, blockTimeMS: 400 })
    const blocked = narrow.findOne()
    await expectFrom(t, () => narrow.findOne(), AWAY, 'waiting for the pool')
    await blocked
    // The server answers as it does while it shuts down.
    for (const data of [{ errorCode: 91 }, { errorCode: 11600 }, { closeConnection: true }]) {
      await failNext(data)
      await expectFrom(t, () => users.findOne(), AWAY, JSON.stringify(data))
    }
  })

  await t.test('Mongoose', async (t) => {
    const connection = await mongoose.createConnection(url).asPromise()
    t.teardown(() => connection.close())
    const User = connection.model('users', new mongoose.Schema(
      { email: String, age: { type: Number, min: 0 }, tags: [String] }, { strict: 'throw', autoIndex: false }
    ))
    const bad = [
      () => User.create({ age: -1 }), () => User.findById('PRIVATE'), () => User.create({ PRIVATE: 1 }),
      () => User.insertMany([{ age: -1 }], { ordered: false, throwOnValidationError: true }),
      () => User.bulkWrite([{ insertOne: { document: { age: -1 } } }], { ordered: false, throwOnValidationError: true })
    ]
    for (const action of bad) await expectFrom(t, action, BAD_VALUE, String(action))
    await expectFrom(t, () => User.create({ email: 'PRIVATE' }), '409 email.taken', 'a duplicate', names)
    await expectFrom(t, () => User.findOne({ email: 'nobody' }).orFail(), '404 data.not_found')
    const stale = await User.create({ email: 'stale', tags: ['a'] })
    await User.updateOne({ email: 'stale' }, { $inc: { __v: 1 } })
    await expectFrom(t, () => stale.set('tags', ['b']).save(), '503 data.conflict')
  })

  await admin.command({ replSetStepDown: 60, force: true })
  await expectFrom(t, () => users.insertOne({ email: 'late' }), AWAY, 'after a step-down')
})
