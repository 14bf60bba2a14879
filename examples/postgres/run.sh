#!/usr/bin/env bash
# Tests PostgreSQL's savepoints through psql. It starts a server of its own, which listens only on a Unix socket in a
# scratch folder, and stops it again. The exit status is 77 if PostgreSQL is not installed.
#
# usage: run.sh [PATH/TO/vconf]
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
vconf=$(realpath "${1:-$here/../../build/vconf}")

# Debian keeps the server's programs out of PATH.
for folder in /usr/lib/postgresql/*/bin; do PATH=$folder:$PATH; done
if ! command -v initdb > /dev/null; then
  echo "PostgreSQL was not found. On Debian, install postgresql." >&2
  exit 77
fi

# In /tmp, since a socket's path must be short and the server's user must be able to reach it.
scratch=$(mktemp -d /tmp/vconf-postgres.XXXXXX)
cd "$scratch"

# The server refuses to run as root.
as_owner=()
if ((EUID == 0)); then
  chown nobody "$scratch"
  as_owner=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
fi

clean_up() {
  [[ ! -f data/postmaster.pid ]] || "${as_owner[@]}" pg_ctl stop --silent --mode=immediate --pgdata=data
  rm -rf "$scratch"
}
trap clean_up EXIT

# No setting of the user's may lead psql to another server.
unset "${!PG@}"
export PGHOST=$scratch PGUSER=tester PGDATABASE=postgres LC_ALL=C
"${as_owner[@]}" initdb --no-sync --auth=trust --username=tester --pgdata=data > /dev/null
"${as_owner[@]}" pg_ctl start --silent --pgdata=data --log=data/log --options="-h '' -k $scratch"

echo "PostgreSQL does as its model says:"
"$vconf" run --spec "$here/savepoints.vpa" --wiring "$here/psql.toml" --seed 1 --response-timeout 60

echo
echo "It does not do as SQLite does, where an error leaves the transaction as it was:"
status=0
"$vconf" run --spec "$here/../sqlite/savepoints.vpa" --wiring "$here/psql.toml" --seed 1 --response-timeout 60 \
  > answer || status=$?
grep -v '^replay' answer
((status == 1)) && grep -q "gave 'refused'" answer
