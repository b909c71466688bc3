'use strict'

// `database.fields`, and the stores that the ecosystem tests cannot run.
const t = require('tap')
const { brief, build, call, failure } = require('../../support/app')

const named = (name, members, message = 'PRIVATE') => failure(message, { name, ...members })
const pg = (code, members) => failure('PRIVATE', { code, severity: 'ERROR', ...members })
const prisma = (code, meta, message) => named('PrismaClientKnownRequestError', { code, meta }, message)
const duplicate = pg('23505', { constraint: 'users_key', detail: 'Key (team_id, "userName")=(1, kim) already exists.' })

async function answer (error, payload, database = { fields: true }) {
  const app = await build({ database, checkMessages: false })
  app.post('/', async () => { throw error })
  return call(app, { method: 'POST', url: '/', payload })
}

t.test('a store names a field only where the request sent it', async (t) => {
  const unique = { modelName: 'User', target: ['user_name'] }
  const cases = [
    [duplicate, { teamId: 1, user_name: 'kim' }, ['teamId data.duplicate_key', 'user_name data.duplicate_key']],
    [duplicate, { other: 1 }, ['. data.duplicate_key']],
    [duplicate, undefined, ['. data.duplicate_key']],
    [pg('23503', { detail: 'Key (id)=(1) is not present' }), { id: 1 }, ['. data.reference_violation']],
    [prisma('P2002', unique), { userName: 'kim' }, ['userName data.duplicate_key']],
    [
      prisma('P2002', { driverAdapterError: { cause: { originalCode: '23505', constraint: { fields: ['"a"'] } } } }),
      { a: 1 },
      ['a data.duplicate_key']
    ],
    [prisma('P2010', { code: '23505', message: 'Key (a)=(1) already exists.' }), { a: 1 }, ['a data.duplicate_key']],
    [named('SequelizeValidationError', { errors: [{ path: 'a' }] }), { a: 1 }, ['a data.integrity_violation']],
    [
      named('ValidationError', { _message: '', errors: { 'lines.1.qty': {}, hidden: {} } }),
      { lines: [{}, { qty: 0 }] },
      ['lines[1].qty data.integrity_violation']
    ]
  ]
  for (const [error, payload, expected] of cases) t.strictSame(brief(await answer(error, payload)), expected)
  t.equal((await answer(duplicate, { userName: 'kim' })).entry.message, 'userName is already in use')
})

t.test('it is off by default, and a listed constraint goes first', async (t) => {
  t.strictSame(brief(await answer(duplicate, { userName: 'kim' }, true)), ['. data.duplicate_key'])
  const constraints = { users_key: { code: 'taken', field: 'login' } }
  t.strictSame(brief(await answer(duplicate, { userName: 'kim' }, { fields: true, constraints })), ['login taken'])
})

// Its engine is a download, so these are the shapes that its documentation gives.
t.test('Prisma 6', async (t) => {
  const constraints = { User_email_key: { code: 'taken' }, Post_userId_fkey: { code: 'orphan' } }
  const cases = [
    [prisma('P2002', { modelName: 'User', target: ['email'] }), 'taken'],
    [prisma('P2002', { target: 'User_email_key' }), 'taken'],
    [prisma('P2003', { constraint: 'Post_userId_fkey' }), 'orphan'],
    [prisma('P2003', { field_name: 'Post_userId_fkey (index)' }), 'orphan'],
    [prisma('P2010', { code: '1062', message: "Duplicate entry 'x' for key 'User.User_email_key'" }), 'taken'],
    [prisma('P2010', { code: '42P01', message: 'no such relation' }), 'unknown_error'],
    [prisma('P2023'), 'data.integrity_violation'],
    [prisma('P2028', {}, 'Unable to start a transaction in the given time.'), 'data.unavailable'],
    [prisma('P2028', {}, 'Transaction not found.'), 'unknown_error']
  ]
  for (const [error, code] of cases) t.equal((await answer(error, {}, { constraints })).entry.code, code)
})

const sqlite = process.getBuiltinModule?.('node:sqlite')

t.test('node:sqlite', { skip: sqlite === undefined && 'this Node has none' }, async (t) => {
  const db = new sqlite.DatabaseSync(':memory:')
  t.teardown(() => db.close())
  db.exec(`create table users (id integer primary key, name text not null unique,
    boss references users, age check (age > 0));
    insert into users (id, name) values (1, 'kim')`)
  const cases = [
    ["insert into users (name) values ('kim')", 'name data.duplicate_key'],
    ['insert into users (name) values (null)', 'name data.integrity_violation'],
    ["insert into users (name, boss) values ('a', 9)", '. data.reference_violation'],
    ["insert into users (name, age) values ('a', 0)", '. data.integrity_violation'],
    ['select * from nothing_here', '. unknown_error']
  ]
  for (const [sql, expected] of cases) {
    const error = await (async () => db.exec(sql))().catch((thrown) => thrown)
    t.strictSame(brief(await answer(error, { name: 'kim' })), [expected])
  }
})
