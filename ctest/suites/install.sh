# shellcheck shell=bash
# make install and make deb, used from outside the checkout.
source ctest/suites/common.sh

probe=("$root/ctest/routes/linked.c" "$root/ctest/harness/egl.c")

# Uses everything that is installed under a prefix, whose libraries are in the second folder.
use() {
    local flags
    same "$("$1/bin/gl-eval" "$bin/libOpenGL_and_libEGL")" exact
    has "$(MANPATH=$1/share/man man gl-eval 2>&1)" "GL_EVAL_ENGINE"
    has "$("$2/gl_eval/conformance-egl" --describe)" llvmpipe

    flags=$(PKG_CONFIG_PATH=$2/pkgconfig pkg-config --cflags --libs gl_eval opengl egl)
    # shellcheck disable=SC2086 # One word a flag.
    cc -Wl,--as-needed -include gl_eval.h "${probe[@]}" $flags -Wl,-rpath,"$2" -o linked
    same "$(./linked)" exact

    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.13)
project(client C)
find_package(gl_eval 0.1 REQUIRED)
add_executable(client "$root/ctest/routes/glu.c" "${probe[1]}")
target_compile_options(client PRIVATE -include gl_eval.h)
target_link_libraries(client gl_eval::gl_eval GLU OpenGL EGL)
END
    cmake -B build -DCMAKE_PREFIX_PATH="$1" -DCMAKE_EXE_LINKER_FLAGS=-Wl,--as-needed
    cmake --build build
    same "$(build/client)" exact
}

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

missing_packages_are_named_if_they_may_not_be_installed() {
    cp "$root/packaging/need" .
    mkdir needs && echo "some no-such-package no-such-command" >needs/some
    same "$(INSTALL_PACKAGES=no status_of ./need some 2>said)" 1
    has "$(cat said)" "Missing, by their Debian names: no-such-package"
    ./need other
}
check missing_packages_are_named_if_they_may_not_be_installed
