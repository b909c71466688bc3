'use strict'

// One set of tables and faults for every SQL engine.
const { build } = require('../../support/app')
const { thrownBy } = require('./servers')

const tables = [
  'drop table if exists users',
  'drop table if exists teams',
  'create table teams (id int primary key)',
  `create table users (id int primary key, email varchar(20) not null, age int, team_id int,
    constraint users_age_check check (age >= 0),
    constraint users_team_fk foreign key (team_id) references teams (id) on delete restrict)`,
  'create unique index users_email_key on users (email)',
  'insert into teams values (1), (2)',
  "insert into users values (1, 'PRIVATE', 1, 1)"
]

const faults = [
  ["insert into users values (2, 'PRIVATE', 1, 1)", '422 email.taken'],
  ["insert into users values (1, 'PRIVATE2', 1, 1)", '409 data.duplicate_key'],
  ["insert into users values (2, 'PRIVATE2', 1, 9)", '409 data.reference_violation'],
  ['delete from teams where id = 1', '409 data.reference_violation'],
  ['insert into users values (2, null, 1, 1)', '400 data.integrity_violation'],
  ["insert into users values (2, 'PRIVATE2', -1, 1)", '400 age.negative'],
  ['select PRIVATE from nowhere', '500 unknown_error']
]

// SQLite checks neither.
const typeFaults = [
  [`insert into users values (2, '${'PRIVATE'.repeat(9)}', 1, 1)`, '400 data.integrity_violation'],
  ["insert into users values (2, 'x', 'PRIVATE', 1)", '400 data.integrity_violation']
]

const emailTaken = { code: 'email.taken', status: 422, field: 'email' }
const constraints = { users_email_key: emailTaken, users_age_check: { code: 'age.negative' } }

/** Asserts what the error of `action` becomes, that nothing of the database shows, and that the log has it. */
async function expectFrom (t, action, expected, label, names = constraints) {
  const error = await thrownBy(action)
  const app = await build({ exposeArguments: 'always', checkMessages: false, database: { constraints: names } })
  const handled = app.codedErrors.handle(error)
  t.equal(`${handled.status} ${handled.errors[0].code}`, expected, label)
  t.notMatch(JSON.stringify(handled), /PRIVATE|users|teams|insert|127\.0/)
  t.match(app.logs, { length: 1, 0: { level: handled.status < 500 ? 'warn' : 'error', err: Object } })
}

async function checkFaults (t, run, { sqlite = false } = {}) {
  for (const sql of tables) await run(sql)
  for (const [sql, expected] of sqlite ? faults : [...faults, ...typeFaults]) {
    // SQLite names a unique index, and a column that must not be null, by table and column alike.
    await expectFrom(t, () => run(sql), expected, sql, sqlite && expected.includes('email')
      ? { 'users.email': emailTaken }
      : constraints)
  }
}

/** Two sessions that each wait for the other's row. Rejects with the loser's error. */
async function deadlock (first, second) {
  const touch = (run, id) => run(`select * from teams where id = ${id} for update`)
  for (const [run, id] of [[first, 1], [second, 2]]) {
    await run('begin')
    await touch(run, id)
  }
  const results = await Promise.allSettled(
    [[first, 2], [second, 1]].map(([run, id]) => touch(run, id).finally(() => run('rollback')))
  )
  throw results.find(({ status }) => status === 'rejected').reason
}

module.exports = { checkFaults, deadlock, expectFrom }
