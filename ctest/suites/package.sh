# shellcheck shell=bash
# The slow tests of packaging: the Debian package, and a build from nothing.
source ctest/suites/installed.sh

the_debian_package_works() {
    command -v dpkg-deb || skip "needs dpkg"
    make -C "$root" deb
    local package
    package=$root/target/gl-eval_$("$launcher" --version | cut -d' ' -f2)_$(dpkg --print-architecture).deb
    has "$(dpkg-deb -f "$package" Depends)" libc6
    dpkg-deb -x "$package" tree
    use "$PWD/tree/usr" "$PWD/tree/usr/lib/$(cc -print-multiarch)"
}
check the_debian_package_works

a_fresh_clone_installs() {
    git -C "$root" rev-parse HEAD || skip "this is no git checkout"
    git clone -q "file://$root" clone
    make -C clone install DESTDIR="$PWD" PREFIX=/prefix CFLAGS=-O0
    rm -rf clone
    use "$PWD/prefix" "$PWD/prefix/lib"
}
check a_fresh_clone_installs
