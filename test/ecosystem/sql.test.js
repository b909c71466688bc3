'use strict'

const t = require('tap')
const { join } = require('node:path')
const { PGlite } = require('@electric-sql/pglite')
const { PrismaMariaDb } = require('@prisma/adapter-mariadb')
const { PrismaPg } = require('@prisma/adapter-pg')
const { MikroORM } = require('@mikro-orm/mysql')
const Sqlite = require('better-sqlite3')
const { sql: drizzleSql } = require('drizzle-orm')
const knex = require('knex')
const kysely = require('kysely')
const mariadb = require('mariadb')
const mysql = require('mysql2/promise')
const { Model } = require('objection')
const pg = require('pg')
const { default: postgres } = require('postgres')
const { DataTypes, Sequelize } = require('sequelize')
const { DataSource, EntitySchema } = require('typeorm')
const { directoryWith } = require('../support/app')
const { closedPort } = require('./support/servers')
const { checkFaults, deadlock, expectFrom } = require('./support/sql')

const host = '127.0.0.1'
const likeMysql = {
  user: 'root', database: 'test', dialect: 'mysql', client: 'mysql2', drizzle: 'mysql2', prisma: 'mysql'
}
const engines = {
  PostgreSQL: {
    port: Number(process.env.POSTGRES_PORT),
    user: 'test',
    database: 'postgres',
    dialect: 'postgres',
    client: 'pg',
    drizzle: 'node-postgres',
    prisma: 'postgresql'
  },
  MariaDB: { port: Number(process.env.MARIADB_PORT), ...likeMysql },
  MySQL: { port: Number(process.env.MYSQL_PORT), ...likeMysql }
}

const BAD_VALUE = '400 data.integrity_violation'
const AWAY = '503 data.unavailable'
const statements = {
  PostgreSQL: [["select '2020-01-01 00:00+99'::timestamptz", BAD_VALUE], ["select 'PRIVATE'::json", BAD_VALUE], [
    'set local statement_timeout = 10; select pg_sleep(5)', AWAY
  ]],
  MariaDB: [['set statement max_statement_time = 0.01 for select * from users where sleep(5)', AWAY]],
  MySQL: [
    ["select cast('PRIVATE' as json)", BAD_VALUE], ["select uuid_to_bin('PRIVATE')", BAD_VALUE],
    ["select date 'PRIVATE'", BAD_VALUE],
    ['select /*+ max_execution_time(10) */ * from users where sleep(5) = 0', AWAY]
  ]
}

for (const [name, { port, user, database, dialect, client, drizzle, prisma }] of Object.entries(engines)) {
  t.test(name, { skip: !port && `no ${name} server` }, async (t) => {
    const isPg = dialect === 'postgres'
    const at = (port) => ({ host, port, user, database })
    const poolAt = (port) => isPg ? new pg.Pool(at(port)) : mysql.createPool(at(port))
    const refused = await closedPort()

    t.test(client, async (t) => {
      const connect = async () => {
        const connection = isPg ? new pg.Client(at(port)) : await mysql.createConnection(at(port))
        if (isPg) await connection.connect()
        t.teardown(() => connection.end())
        return (sql) => connection.query(sql)
      }
      const [first, second] = [await connect(), await connect()]
      await checkFaults(t, first)
      await expectFrom(t, () => deadlock(first, second), '503 data.conflict')
      await first('begin')
      await first('select * from teams for update')
      await expectFrom(t, () => second('select * from teams for update nowait'), '503 data.conflict')
      await first('rollback')
      for (const [sql, expected] of statements[name]) await expectFrom(t, () => first(sql), expected, sql)
      // pg hands on Node's bare error, which could be anything's.
      await expectFrom(t, () => poolAt(refused).query('select 1'), isPg ? '500 unknown_error' : '503 data.unavailable')
    })

    if (!isPg) {
      t.test('mariadb, bare and under Sequelize', async (t) => {
        const options = { ...at(port), allowPublicKeyRetrieval: true }
        const connection = await mariadb.createConnection(options)
        await checkFaults(t, (sql) => connection.query(sql))
        await connection.end()
        await expectFrom(t, () => connection.query('select 1'), AWAY)
        await expectFrom(t, () => mariadb.createConnection(at(refused)), AWAY)
        const pool = mariadb.createPool({ ...at(refused), acquireTimeout: 200, initializationTimeout: 100 })
        await expectFrom(t, () => pool.query('select 1'), AWAY)
        await pool.end()

        const sequelize = new Sequelize({
          ...at(port), username: user, dialect: 'mariadb', dialectOptions: options, logging: false
        })
        t.teardown(() => sequelize.close())
        await checkFaults(t, (sql) => sequelize.query(sql, { type: 'RAW', raw: true }))
      })

      t.test('MikroORM', async (t) => {
        const orm = await MikroORM.init({
          host, port, user, dbName: database, discovery: { warnWhenNoEntities: false }, logger () {}
        })
        t.teardown(() => orm.close())
        await checkFaults(t, (sql) => orm.em.fork().execute(sql))
      })

      t.test('mysql2: translated texts, limits and a closed connection', async (t) => {
        const connection = await mysql.createConnection(at(port))
        for (const language of ['de_DE', 'ja_JP', 'ru_RU']) {
          await connection.query(`set lc_messages = '${language}'`)
          await checkFaults(t, (sql) => connection.query(sql))
        }
        await connection.query('create table if not exists notes (body json)')
        await expectFrom(t, () => connection.query("insert into notes values ('PRIVATE')"), BAD_VALUE)
        await connection.query('create user if not exists limited with max_user_connections 1')
        const limited = () => mysql.createConnection({ host, port, user: 'limited' })
        if (name === 'MySQL') {
          const only = await limited()
          await expectFrom(t, limited, AWAY)
          await only.end()
        }
        await connection.end()
        await expectFrom(t, () => connection.query('select 1'), AWAY)

        for (const limits of [{ waitForConnections: false }, { queueLimit: 1 }]) {
          const pool = mysql.createPool({ ...at(port), connectionLimit: 1, ...limits })
          await expectFrom(t, () => Promise.all([1, 2, 3].map(() => pool.query('select sleep(0.05)'))), AWAY)
          await pool.end().catch(() => {})
          await expectFrom(t, () => pool.query('select 1'), AWAY)
        }
      })
    }

    t.test('Objection', async (t) => {
      const db = knex({ client, connection: at(port) })
      t.teardown(() => db.destroy())
      await checkFaults(t, (sql) => db.raw(sql))
      const User = class extends Model { static tableName = 'users' }
      const insert = (row) => () => User.query(db).insert({ id: 2, email: 'PRIVATE2', ...row })
      await expectFrom(t, insert({ email: 'PRIVATE' }), '422 email.taken')
      await expectFrom(t, insert({ id: 1 }), '409 data.duplicate_key')
      await expectFrom(t, insert({ team_id: 9 }), '409 data.reference_violation')
    })

    if (isPg) {
      t.test('pg: a client that is not queryable, and the names of a partitioned table', async (t) => {
        const client = new pg.Client(at(port)).on('error', () => {})
        await client.connect()
        await client.query(
          'create table parts (id int constraint parts_id_key unique) partition by range (id); ' +
            'create table parts_low partition of parts for values from (0) to (9)'
        )
        await expectFrom(
          t, () => client.query('insert into parts values (1), (1)'), '409 low', 'the partition names it',
          { parts_id_key: { code: 'whole' }, parts_low_id_key: { code: 'low' } }
        )
        await expectFrom(t, () => client.query('select pg_terminate_backend(pg_backend_pid())'), AWAY)
        await client.end()
        await expectFrom(t, () => client.query('select 1'), AWAY)
      })

      t.test('postgres', async (t) => {
        const sql = postgres({ ...at(port), onnotice () {} })
        t.teardown(() => sql.end())
        await checkFaults(t, (text) => sql.unsafe(text))
        await sql.end()
        await expectFrom(t, () => sql`select 1`, '503 data.unavailable')
      })
    }

    t.test('Drizzle', async (t) => {
      const open = (port) => {
        const pool = poolAt(port)
        t.teardown(() => pool.end())
        return (sql) => require(`drizzle-orm/${drizzle}`).drizzle(pool).execute(drizzleSql.raw(sql))
      }
      await checkFaults(t, open(port))
      await expectFrom(t, () => open(refused)('select PRIVATE'), '503 data.unavailable')
    })

    t.test('Knex', async (t) => {
      const db = knex({ client, connection: at(port) })
      t.teardown(() => db.destroy())
      await checkFaults(t, (sql) => db.raw(sql))
    })

    t.test('Kysely', async (t) => {
      const pool = poolAt(port)
      const db = new kysely.Kysely({
        dialect: isPg ? new kysely.PostgresDialect({ pool }) : new kysely.MysqlDialect({ pool: pool.pool })
      })
      t.teardown(() => db.destroy())
      await checkFaults(t, (sql) => kysely.sql.raw(sql).execute(db))
      await expectFrom(
        t, () => db.selectFrom('users').selectAll().where('id', '=', 9).executeTakeFirstOrThrow(), '404 data.not_found'
      )
    })

    t.test('Sequelize', async (t) => {
      const open = (port) => new Sequelize({ ...at(port), username: user, dialect, logging: false })
      const db = open(port)
      t.teardown(() => db.close())
      await checkFaults(t, (sql) => db.query(sql))
      const User = db.define('user', { email: { type: DataTypes.STRING, allowNull: false } }, { timestamps: false })
      await expectFrom(t, () => User.create({ id: 5, email: 'PRIVATE' }), '422 email.taken')
      await expectFrom(t, () => User.create({ id: 5 }), '400 data.integrity_violation')
      await expectFrom(t, () => User.findByPk(9, { rejectOnEmpty: true }), '404 data.not_found')
      await expectFrom(t, () => open(refused).query('select 1'), '503 data.unavailable')
    })

    t.test('TypeORM', async (t) => {
      const entity = new EntitySchema({ name: 'users', columns: { id: { type: 'int', primary: true } } })
      const db = await new DataSource({ ...at(port), username: user, type: dialect, entities: [entity] }).initialize()
      t.teardown(() => db.destroy())
      await checkFaults(t, (sql) => db.query(sql))
      await expectFrom(t, () => db.getRepository(entity).findOneByOrFail({ id: 9 }), '404 data.not_found')
    })

    t.test('Prisma', async (t) => {
      const { PrismaClient } = require(`./generated/${prisma}`)
      const open = (port) => new PrismaClient({
        adapter: isPg ? new PrismaPg(at(port)) : new PrismaMariaDb({ ...at(port), allowPublicKeyRetrieval: true })
      })
      const db = open(port)
      t.teardown(() => db.$disconnect())
      await checkFaults(t, (sql) => db.$executeRawUnsafe(sql))
      const create = (data) => () => db.users.create({ data: { id: 5, email: 'x', ...data } })
      await expectFrom(t, create({ email: 'PRIVATE' }), '422 email.taken')
      await expectFrom(t, create({ team_id: 9 }), '409 data.reference_violation')
      await expectFrom(t, create({ age: -1 }), '400 age.negative')
      await expectFrom(t, create({ email: null }), '400 data.integrity_violation')
      await expectFrom(t, create({ age: 'PRIVATE' }), '500 unknown_error')
      await expectFrom(t, () => db.users.findUniqueOrThrow({ where: { id: 9 } }), '404 data.not_found')
      if (isPg) await expectFrom(t, () => open(refused).users.findMany(), '503 data.unavailable')
    })
  })
}

t.test('PGlite', async (t) => {
  const db = new PGlite()
  t.teardown(() => db.close())
  await checkFaults(t, (sql) => db.query(sql))
})

t.test('SQLite, bare and wrapped', async (t) => {
  const directory = directoryWith(t, {})
  const bare = new Sqlite(join(directory, 'db'))
  const viaKnex = knex({ client: 'better-sqlite3', connection: { filename: ':memory:' }, useNullAsDefault: true })
  t.teardown(() => viaKnex.destroy())
  const viaDrizzle = require('drizzle-orm/better-sqlite3').drizzle(bare)
  for (const run of [
    (sql) => bare.exec(sql), (sql) => viaKnex.raw(sql), (sql) => viaDrizzle.run(drizzleSql.raw(sql))
  ]) await checkFaults(t, run, { sqlite: true })

  bare.exec('begin exclusive')
  await expectFrom(
    t, () => new Sqlite(join(directory, 'db'), { timeout: 0 }).exec('delete from users'), '503 data.conflict'
  )
  await expectFrom(t, () => new Sqlite(join(directory, 'absent'), { fileMustExist: true }), '503 data.unavailable')
})
