# shellcheck shell=bash
# make install, used from outside the checkout.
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
    same "$(printf '%s\n' "${targets[@]}" | matches -vxFf phony)" ""
}
check help_names_only_real_targets
