# shellcheck shell=bash
# Sourced by the scripts that run a server. Makes a private installation under a temporary
# directory: the server of PG_CONFIG, which finds its files relative to its program, together with
# this checkout's build. Sets:
#   root    the checkout
#   work    the temporary directory, which the caller removes
#   stage   the private installation, whose programs are put first in PATH
# SFCINDEX_STAGE=DIR takes sfcindex from a `make install DESTDIR=DIR` instead.
# With SFCINDEX_INSTALLED=yes nothing is staged: the server in PATH is private, and has the build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
stage=$work/stage
chmod 755 "$work"

# Builds go on using the real installation.
PG_CONFIG=$(command -v "${PG_CONFIG:-pg_config}")
export PG_CONFIG
server_path() { "$PG_CONFIG" "--$1"; }

# No setting of the caller's may steer a client to another server.
unset PGHOST PGHOSTADDR PGPORT PGSERVICE PGUSER PGDATABASE PGOPTIONS PGDATA

# The server refuses to run as root.
as_server() {
    if [ "$(id -u)" = 0 ]; then (cd "$work" && runuser -u postgres -- "$@"); else "$@"; fi
}

give_to_server() {
    if [ "$(id -u)" = 0 ]; then chown -Rh postgres: "$@"; fi
}

# Links would not do for the programs, which look for their files beside a link's target.
copy_server() {
    mkdir -p "$stage$(server_path bindir)"
    cp -R "$(server_path bindir)/." "$stage$(server_path bindir)"
    for kind in pkglibdir sharedir includedir-server; do
        directory=$(server_path $kind)
        mkdir -p "$stage$directory"
        cp -Rs "$directory/." "$stage$directory"
    done
    find "$stage" -name 'sfcindex*' -type l -delete
}

install_stage() {
    if [ -n "${SFCINDEX_INSTALLED:-}" ]; then
        mkdir "$stage"
        return
    fi
    (
        umask 022
        copy_server
        if [ -n "${SFCINDEX_STAGE:-}" ]; then
            cp -R "$SFCINDEX_STAGE/." "$stage"
        else
            MAKEFLAGS='' make -s -C "$root" install DESTDIR="$stage" >/dev/null
        fi
    )
    PATH=$stage$(server_path bindir):$PATH
}
