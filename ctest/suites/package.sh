# shellcheck shell=bash
# The slow tests of packaging: the Debian package, and a fresh clone.
source ctest/suites/installed.sh

package() {
    echo "$root/target/$("$launcher" --version | tr ' ' _)_$(dpkg --print-architecture).deb"
}

the_debian_package_works() {
    command -v dpkg-deb || skip "needs dpkg"
    make -C "$root" deb
    has "$(dpkg-deb -f "$(package)" Depends)" libc6
    dpkg-deb -x "$(package)" tree
    use "$PWD/tree/usr" "$PWD/tree/usr/lib/$(cc -print-multiarch)"
}
check the_debian_package_works

lintian_finds_no_fault_in_it() {
    command -v dpkg-deb || skip "needs dpkg"
    make -C "$root" need-lintian deb
    lintian --fail-on error,warning "$(package)"
}
check lintian_finds_no_fault_in_it

a_fresh_clone_installs() {
    git -C "$root" rev-parse HEAD || skip "this is no git checkout"
    git clone -q "file://$root" clone
    # The suite cargo_install builds the Rust from nothing, so here only the rest is.
    find clone -exec touch -hd @0 {} +
    (cd "$root" && cp -a --parents -t "$OLDPWD/clone" target/release/{gl-eval,libgl_eval.so} target/core)
    make -C clone install DESTDIR="$PWD" PREFIX=/prefix CFLAGS=-O0
    rm -rf clone
    use "$PWD/prefix" "$PWD/prefix/lib"
}
check a_fresh_clone_installs

# The suite launcher gives the check only a few cases.
the_whole_check_ends_in_time() {
    make -C "$root" install DESTDIR="$PWD" PREFIX=
    timeout 13 bin/gl-eval --check >report
    has "$(head -n 1 report)" "Your driver needs gl-eval"
    same "$(matches '.\{81\}' report)" ""
}
check the_whole_check_ends_in_time
