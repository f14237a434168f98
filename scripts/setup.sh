# Sourced by the other scripts: moves to the project's root, and installs what a machine lacks.

cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Installs those of these Debian packages that are missing. Elsewhere it trusts that the tools are there.
need_packages() {
    if ! command -v apt-get >/dev/null || dpkg -s "$@" >/dev/null 2>&1; then return; fi
    local root=()
    if [ "$(id -u)" != 0 ]; then root=(sudo); fi
    echo "installing: $*" >&2
    "${root[@]}" apt-get -qq update >&2
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends "$@" >/dev/null
}

# Finds Rust, or installs it for this user with rustup.
need_rust() {
    PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    if ! command -v cc >/dev/null; then need_packages gcc libc6-dev; fi
    if command -v cargo >/dev/null; then return; fi
    need_packages curl ca-certificates
    echo "installing Rust with rustup" >&2
    curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path >&2
}
