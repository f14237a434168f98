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

# Toolchains that rustup did not supply are kept here, outside the project.
toolchains=${XDG_CACHE_HOME:-$HOME/.cache}/polykern

# Makes cargo able to build for these targets, which are all bare or one that is hosted. Where micromamba is at hand they are built from conda-forge's copy
# of Rust's source, which serves a Rust from any origin and leaves it unchanged. Otherwise rustup adds them.
need_targets() {
    local dir target missing=()
    dir=$toolchains/$(rustc --version | cut -d' ' -f2)
    if [ -d "$dir/toolchain" ]; then export PATH=$dir/toolchain/bin:$PATH; fi
    for target; do
        [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ] || missing+=("$target")
    done
    if [ ${#missing[@]} = 0 ]; then return; fi
    echo "installing the Rust targets: ${missing[*]}" >&2
    if command -v micromamba >/dev/null && copy_toolchain "$dir"; then
        export PATH=$dir/toolchain/bin:$PATH
        build_targets "$dir" "${missing[@]}"
    else
        rustup target add "${missing[@]}" >&2
    fi
}

# Copies the toolchain into a folder that is named for its version, and adds the source of its library.
copy_toolchain() {
    local dir=$1 sysroot
    if [ -d "$dir/toolchain" ]; then return; fi
    sysroot=$(rustc --print sysroot)
    rm -rf "$dir" && mkdir -p "$dir/copy" &&
        micromamba create -q -y -p "$dir/source" -c conda-forge --no-deps "rust-src=${dir##*/}" >&2 &&
        { cp -al "$sysroot/bin" "$sysroot/lib" "$dir/copy" 2>/dev/null || cp -a "$sysroot/bin" "$sysroot/lib" "$dir/copy"; } &&
        rm -rf "$dir/copy/lib/rustlib/src" && ln -s "$dir/source/lib/rustlib/src" "$dir/copy/lib/rustlib/src" &&
        mv "$dir/copy" "$dir/toolchain"
}

# Builds `core` and `alloc`, or for a hosted target `std`, into that copy. RUSTC_BOOTSTRAP stays out of every other build: it changes the code of
# some dependencies.
build_targets() {
    local dir=$1 target crates=core,alloc
    shift
    if [[ $1 = *-gnu ]]; then crates=std,panic_unwind; fi
    mkdir -p "$dir/empty/src"
    printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >"$dir/empty/Cargo.toml"
    echo '#![no_std]' >"$dir/empty/src/lib.rs"
    (cd "$dir/empty" && RUSTC_BOOTSTRAP=1 RUSTFLAGS='-Cembed-bitcode=yes -Zforce-unstable-if-unmarked' \
        cargo build --quiet --release --target-dir target -Zbuild-std=$crates "${@/#/--target=}")
    for target; do
        mkdir -p "$dir/toolchain/lib/rustlib/$target/lib"
        rm "$dir/empty/target/$target"/release/deps/libempty-*
        cp "$dir/empty/target/$target"/release/deps/lib*.r{lib,meta} "$dir/toolchain/lib/rustlib/$target/lib"
    done
}

# Puts conda-forge's build of this version of Rust first on the PATH, with the library of another target if one is
# named. Fails without micromamba.
conda_rust() {
    local dir=$toolchains/rust-$1${2:+-$2}
    [ -x "$dir/bin/cargo" ] || {
        command -v micromamba >/dev/null &&
            micromamba create -q -y -p "$dir" -c conda-forge --no-deps "rust=$1" \
                "rust-std-$(rustc --print host-tuple)=$1" ${2:+"rust-std-$2=$1"} >&2
    } || return
    export PATH=$dir/bin:$PATH
}

# Makes cargo able to build for another hosted target.
need_hosted_target() {
    if [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ]; then return; fi
    conda_rust "$(rustc --version | cut -d' ' -f2)" "$1" || rustup target add "$1" >&2
}

# Puts this version of Rust first on the PATH.
need_rust_version() {
    if conda_rust "$1"; then return; fi
    rustup toolchain install --profile minimal "$1" >&2
    PATH=$(dirname "$(rustup which --toolchain "$1" cargo)"):$PATH
}

# Makes a git repository, with the branch `main`, of the project's files as they are now.
snapshot() {
    mkdir "$1"
    tar -c --exclude=.git --exclude=target --exclude=./build . | tar -x -C "$1"
    git -C "$1" init -q -b main
    git -C "$1" add -A
    git -C "$1" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -q -m Snapshot
}

# Builds the project of a user in this folder, with these options, and runs its programs.
consume() {
    rm -rf "$1"
    cmake -S c-tests/consumer -B "$@" >/dev/null
    cmake --build "$1" --parallel 2 >/dev/null
    ctest --test-dir "$1" --no-tests=error --output-on-failure
}
