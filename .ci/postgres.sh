# Sourced by .ci/run, which sets $scratch. Exports FRACTILE_TEST_POSTGRES_URL.

can_create_databases() {
    .venv/bin/python - "$1" 2>/dev/null <<'PYTHON'
import sys, psycopg
with psycopg.connect(sys.argv[1], connect_timeout=5) as server:
    query = "SELECT rolsuper OR rolcreatedb FROM pg_roles WHERE rolname = current_user"
    sys.exit(not server.execute(query).fetchone()[0])
PYTHON
}

find_initdb() {
    command -v initdb || ls /usr/lib/postgresql/*/bin/initdb 2>/dev/null | sort -V | tail -n 1
}

# PostgreSQL refuses to run as root.
as_owner() {
    if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

start_postgres() {
    if [ -z "$(find_initdb)" ]; then install_packages postgresql; fi
    local port
    port=$(.venv/bin/python -c 'from tests.support import free_port; print(free_port())')
    postgres_bin=$(dirname "$(find_initdb)")
    mkdir "$scratch/postgres"
    if [ "$(id -u)" = 0 ]; then chmod a+x "$scratch" && chown postgres "$scratch/postgres"; fi
    as_owner "$postgres_bin/initdb" -D "$scratch/postgres" -U postgres -A trust -E UTF8 >/dev/null
    as_owner "$postgres_bin/pg_ctl" -D "$scratch/postgres" -l "$scratch/postgres/log" start \
        -o "-h 127.0.0.1 -p $port -k '' -c fsync=off"
    export FRACTILE_TEST_POSTGRES_URL="postgresql://postgres@127.0.0.1:$port/postgres"
}

stop_postgres() {
    if [ -f "$scratch/postgres/postmaster.pid" ]; then
        as_owner "$postgres_bin/pg_ctl" -D "$scratch/postgres" -m immediate stop
    fi
}

find_or_start_postgres() {
    local running=postgresql://postgres@127.0.0.1:5432/postgres
    if [ -n "${FRACTILE_TEST_POSTGRES_URL:-}" ]; then
        return
    elif can_create_databases "$running"; then
        export FRACTILE_TEST_POSTGRES_URL=$running
    else
        start_postgres
    fi
}
