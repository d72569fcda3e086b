# shellcheck shell=bash
# Set-up of the machine, for .ci/run.

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Takes COMMAND:PACKAGE pairs.
install_missing() {
    local pair packages=()
    for pair in "$@"; do
        command -v "${pair%%:*}" >/dev/null || packages+=("${pair#*:}")
    done
    [ ${#packages[@]} -gt 0 ] || return 0
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
}

# Sets CADS_TEST_POSTGRES to a running server, or else to a throwaway one in $scratch.
ensure_postgres() {
    export CADS_TEST_POSTGRES="${CADS_TEST_POSTGRES:-postgres://postgres@127.0.0.1:5432/postgres}"
    if command -v psql >/dev/null && psql -w "$CADS_TEST_POSTGRES" -c 'SELECT 1' >/dev/null 2>&1; then
        return
    fi
    local programs=(/usr/lib/postgresql/*/bin) owner=() port
    [ "$(id -u)" != 0 ] || owner=(runuser -u postgres --) # PostgreSQL refuses to run as root.
    port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
    chmod 711 "$scratch"
    mkdir -m 777 "$scratch/postgres"
    control=("${owner[@]}" "${programs[-1]}/pg_ctl" --silent -D "$scratch/postgres/data")
    "${control[@]}" init -o "--auth=trust --username=postgres --encoding=UTF8"
    "${control[@]}" start -l "$scratch/postgres/log" -o "-h 127.0.0.1 -p $port -k $scratch/postgres"
    trap '"${control[@]}" stop -m immediate; rm -rf "$scratch"' EXIT
    CADS_TEST_POSTGRES="postgres://postgres@127.0.0.1:$port/postgres"
}
