# shellcheck shell=bash
# Sourced by the scripts that run a server. Installs this checkout's build under a temporary
# directory, where Debian's server setting extension_destdir finds it. Sets:
#   root    the checkout
#   bindir  the server's programs, also put first in PATH
#   work    the temporary directory, which the caller removes
#   stage   the staged install; SFCINDEX_STAGE=DIR names one that exists already

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
bindir=$("${PG_CONFIG:-pg_config}" --bindir)
work=$(mktemp -d)
stage=${SFCINDEX_STAGE:-$work/stage}
chmod 755 "$work"
PATH=$bindir:$PATH

# No setting of the caller's may steer a client to another server.
unset PGHOST PGHOSTADDR PGPORT PGSERVICE PGUSER PGDATABASE PGOPTIONS PGDATA

# The server refuses to run as root.
as_server() {
    if [ "$(id -u)" = 0 ]; then (cd "$work" && runuser -u postgres -- "$@"); else "$@"; fi
}

give_to_server() {
    if [ "$(id -u)" = 0 ]; then chown -R postgres: "$@"; fi
}

install_stage() {
    [ -z "${SFCINDEX_STAGE:-}" ] || return 0
    (umask 022 && MAKEFLAGS='' make -s -C "$root" install DESTDIR="$stage" >/dev/null)
}
