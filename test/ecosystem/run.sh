#!/usr/bin/env bash
# Runs the ecosystem tests, with each database server that is installed on loopback and with temporary data.
# MYSQLD and MONGOD name those two programs where they are not on the PATH. With CI set, a missing server is an error.
set -euo pipefail
cd "$(dirname "$0")"

if [ package-lock.json -nt node_modules/.installed ]; then
  # No install scripts: they would download binaries. Only SQLite needs one, and it is built here.
  npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
  JOBS=max npm_config_build_from_source=true npm rebuild better-sqlite3
  touch node_modules/.installed
fi
# Generating a client needs no schema engine, but the CLI would download one.
for provider in postgresql mysql; do
  CHECKPOINT_DISABLE=1 PRISMA_SCHEMA_ENGINE_BINARY=$(type -P true) npx prisma generate --schema "prisma/$provider.prisma" > /dev/null
done

data=$(mktemp -d)
chmod 755 "$data"
servers=()
stop () {
  for pid in "${servers[@]}"; do kill "$pid" && wait "$pid" || true; done
  rm -rf "$data"
}
trap stop EXIT

skip () {
  echo "$1 is not installed, so its tests are skipped."
  [ -z "${CI:-}" ]
}
listens () { (exec 3<> "/dev/tcp/127.0.0.1/$1"); }
free_port () { node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close() })"; }
await () {
  for _ in $(seq 150); do "$@" > /dev/null 2>&1 && return; sleep 0.2; done
  echo "A database did not start:" >&2; cat "$data"/*.log >&2; exit 1
}

postgres=$(find /usr/lib/postgresql/*/bin -maxdepth 0 2> /dev/null | sort -V | tail -n 1 || true)
if [ -x "$postgres/initdb" ]; then
  export POSTGRES_PORT=$(free_port)
  mkdir "$data/postgres"
  as_owner=()
  # PostgreSQL refuses to run as root.
  if [ "$(id -u)" = 0 ]; then chown postgres "$data/postgres"; as_owner=(setpriv --reuid=postgres --regid=postgres --clear-groups); fi
  (cd / && "${as_owner[@]}" "$postgres/initdb" --auth=trust --username=test --no-sync "$data/postgres") > "$data/postgres.log"
  (cd / && exec "${as_owner[@]}" "$postgres/postgres" -D "$data/postgres" -h 127.0.0.1 -p "$POSTGRES_PORT" -k '' -F -c deadlock_timeout=50) >> "$data/postgres.log" 2>&1 &
  servers+=($!)
  await "$postgres/pg_isready" -h 127.0.0.1 -p "$POSTGRES_PORT"
else
  skip PostgreSQL
fi

PATH=$PATH:/usr/sbin
if type -P mariadbd > /dev/null; then
  export MARIADB_PORT=$(free_port)
  mariadb-install-db --no-defaults --datadir="$data/mariadb" --user="$(id -un)" --auth-root-authentication-method=normal > "$data/mariadb.log" 2>&1
  mariadbd --no-defaults --datadir="$data/mariadb" --user="$(id -un)" --bind-address=127.0.0.1 --port="$MARIADB_PORT" --socket="$data/mariadb.sock" >> "$data/mariadb.log" 2>&1 &
  servers+=($!)
  await mariadb-admin --no-defaults -u root -h 127.0.0.1 -P "$MARIADB_PORT" ping
else
  skip MariaDB
fi

mysqld=${MYSQLD:-mysqld}
# MariaDB answers to that name too.
if "$mysqld" --version 2> /dev/null | grep -qv MariaDB; then
  export MYSQL_PORT=$(free_port)
  options=(--no-defaults --datadir="$data/mysql" --user="$(id -un)")
  "$mysqld" "${options[@]}" --initialize-insecure > "$data/mysql.log" 2>&1
  echo 'create database test;' > "$data/mysql.sql"
  "$mysqld" "${options[@]}" --init-file="$data/mysql.sql" --bind-address=127.0.0.1 --port="$MYSQL_PORT" --socket="$data/mysql.sock" --mysqlx=OFF >> "$data/mysql.log" 2>&1 &
  servers+=($!)
  await grep -q 'ready for connections' "$data/mysql.log"
else
  skip MySQL
fi

mongod=${MONGOD:-mongod}
if type -P "$mongod" > /dev/null; then
  export MONGODB_PORT=$(free_port)
  mkdir "$data/mongodb"
  # As a replica set it has transactions and can step down.
  "$mongod" --dbpath "$data/mongodb" --bind_ip 127.0.0.1 --port "$MONGODB_PORT" --nounixsocket --replSet test --setParameter enableTestCommands=1 --setParameter shutdownTimeoutMillisForSignaledShutdown=0 > "$data/mongodb.log" 2>&1 &
  servers+=($!)
  await listens "$MONGODB_PORT"
else
  skip MongoDB
fi

if type -P redis-server > /dev/null; then
  export REDIS_PORT=$(free_port)
  redis-server --bind 127.0.0.1 --port "$REDIS_PORT" --dir "$data" --save '' > "$data/redis.log" 2>&1 &
  servers+=($!)
  await listens "$REDIS_PORT"
else
  skip Redis
fi

if [ $# = 0 ]; then set -- *.test.js; fi
cd ../..
# Until it is built, tap loads its TypeScript plugin in spite of .taprc, and that one misreads Nest's exports.
npx tap build > /dev/null
npx tap --exclude='**/node_modules/**' "${@/#/test/ecosystem/}"
