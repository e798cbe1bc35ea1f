# shellcheck shell=bash
# make install, used from outside the checkout, and how make gets what it needs.
source ctest/suites/installed.sh

a_staged_tree_works_once_moved_and_uninstalls_whole() {
    make -C "$root" install DESTDIR="$PWD/stage" PREFIX=/opt/one
    cp -a stage/opt/one moved
    make -C "$root" uninstall DESTDIR="$PWD/stage" PREFIX=/opt/one
    same "$(find stage ! -type d)" ""
    use "$PWD/moved" "$PWD/moved/lib"
}
check a_staged_tree_works_once_moved_and_uninstalls_whole

a_prefix_may_have_a_space() {
    make -C "$root" install DESTDIR="$PWD/two words" PREFIX=
    same "$("two words/bin/gl-eval" "$bin/libOpenGL_and_libEGL")" exact
}
check a_prefix_may_have_a_space

a_prefix_may_have_an_apostrophe() {
    local prefix="$PWD/it's mine"
    make -C "$root" install PREFIX="$prefix"
    use "$prefix" "$prefix/lib"
    make -C "$root" uninstall PREFIX="$prefix"
    same "$(find "$prefix" ! -type d)" ""
}
check a_prefix_may_have_an_apostrophe

a_tilde_is_expanded_or_refused() {
    # shellcheck disable=SC2016
    HOME=$PWD/home sh -c 'make -C "$0" install "PREFIX=~/.local"' "$root"
    same "$(home/.local/bin/gl-eval "$bin/libOpenGL_and_libEGL")" exact
    same "$(status_of make -C "$root" install "LIBDIR=~someone/lib" DESTDIR="$PWD/stage")" 2
    same "$(find "$root" . -maxdepth 1 -name '~*' -o -name 'stage*')" ""
}
check a_tilde_is_expanded_or_refused

the_launcher_finds_the_library_from_any_bindir() {
    mkdir -p far/away && ln -s far/away link
    make -C "$root" install DESTDIR="$PWD" BINDIR=/link LIBDIR=/a/b/c
    same "$(PATH=$PWD/link:$PATH gl-eval printenv LD_PRELOAD)" "$PWD/a/b/c/libgl_eval.so.0"
}
check the_launcher_finds_the_library_from_any_bindir

root_leaves_no_file_in_a_users_build() {
    [ "$(id -u)" = 0 ] || skip "needs root"
    chmod a+rx "$scratch" .
    mkdir checkout
    (cd "$root" && cp -a --parents -t "$OLDPWD/checkout" Makefile Cargo.* build.rs cbindgen.toml \
        src include ctest bench examples packaging target/release/{gl-eval,libgl_eval.so} \
        target/core target/ctest/{conformance,harness})
    chown -R nobody checkout
    make -C checkout install DESTDIR="$PWD/stage" CFLAGS=-O0
    [ -x checkout/target/release/gl_eval/probe-egl ]
    same "$(find checkout ! -user nobody)" ""
    same "$(find stage ! -user root)" ""
}
check root_leaves_no_file_in_a_users_build

help_names_only_real_targets() {
    local targets
    mapfile -t targets < <(make -sC "$root" help | sed -n 's/^make \([a-z-]\+\) .*/\1/p')
    has " ${targets[*]} " " install "
    make -C "$root" -pn help | grep '^\.PHONY:' | tr ' ' '\n' >phony
    same "$(printf '%s\n' "${targets[@]}" | grep -vxFf phony)" ""
}
check help_names_only_real_targets

missing_packages_are_named_if_they_may_not_be_installed() {
    cp "$root/packaging/need" .
    mkdir needs && echo "some no-such-package no-such-command" >needs/some
    same "$(INSTALL_PACKAGES=no status_of ./need some 2>said)" 1
    has "$(cat said)" "Missing, by their Debian names: no-such-package"
    ./need other
}
check missing_packages_are_named_if_they_may_not_be_installed

# rust FOLDER VERSION: a cargo and a rustc that only tell their version.
rust() {
    mkdir -p "$1"
    printf '#!/bin/sh\necho "cargo %s"\n' "$2" | tee "$1/cargo" >"$1/rustc"
    chmod +x "$1"/*
}

debians_rust_is_installed_only_if_no_other_will_do() {
    mkdir packaging && cp "$root/packaging/cargo" packaging
    echo 'rust-version = "9.10"' >Cargo.toml
    rust first 9.9.0 && rust home/bin 9.10.0 && rust debian 9.11.0
    # shellcheck disable=SC2016
    printf '#!/bin/sh\n[ "$1" = rust ] && cp debian/* first\n' >packaging/need
    chmod +x packaging/need
    PATH=$PWD/first:$PATH
    same "$(CARGO_HOME=$PWD/home packaging/cargo)" "cargo 9.10.0"
    same "$(packaging/cargo)" "cargo 9.11.0"
    rust first 9.9.0 && rust debian 9.9.0
    same "$(status_of packaging/cargo 2>said)" 1
    has "$(cat said)" "Missing: Rust 9.10 or later"
}
check debians_rust_is_installed_only_if_no_other_will_do
