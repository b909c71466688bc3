#!/usr/bin/env bash
# Runs the ecosystem tests, with PostgreSQL and MariaDB on loopback and temporary data where they are installed.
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
  echo 'PostgreSQL is not installed, so its tests are skipped.'
fi

PATH=$PATH:/usr/sbin
if type -P mariadbd > /dev/null; then
  export MARIADB_PORT=$(free_port)
  mariadb-install-db --no-defaults --datadir="$data/mariadb" --user="$(id -un)" --auth-root-authentication-method=normal > "$data/mariadb.log" 2>&1
  mariadbd --no-defaults --datadir="$data/mariadb" --user="$(id -un)" --bind-address=127.0.0.1 --port="$MARIADB_PORT" --socket="$data/mariadb.sock" >> "$data/mariadb.log" 2>&1 &
  servers+=($!)
  await mariadb-admin --no-defaults -u root -h 127.0.0.1 -P "$MARIADB_PORT" ping
else
  echo 'MariaDB is not installed, so its tests are skipped.'
fi

if [ $# = 0 ]; then set -- *.test.js; fi
cd ../..
npx tap --exclude='**/node_modules/**' "${@/#/test/ecosystem/}"
