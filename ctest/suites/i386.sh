# shellcheck shell=bash
# 32-bit programs, through an installed launcher.
source ctest/suites/common.sh

make -s install I386=yes DESTDIR="$scratch" PREFIX=/prefix || exit
launcher=$scratch/prefix/bin/gl-eval
harness=$root/ctest/harness

compile() { i686-linux-gnu-gcc "$c_dialect" -msse2 -mfpmath=sse -O1 -Wall -Wextra -Werror "$@" -lm; }

each_child_gets_the_library_of_its_size() {
    compile "$root/ctest/routes/linked.c" "$harness/egl.c" -o small -lOpenGL -lEGL
    client ./small
    same "$("$launcher" sh -c "./small; '$bin/libOpenGL_and_libEGL'" 2>&1)" $'exact\nexact'
}
check each_child_gets_the_library_of_its_size

dlsym_is_hooked() {
    compile "$root/ctest/routes/opened.c" -o opened
    client ./opened local egl
}
check dlsym_is_hooked

a_deepbound_plugin_is_patched() {
    compile "$root/ctest/loader/run_library.c" -o run_library
    compile -shared -fPIC "$root/ctest/routes/linked.c" "$harness/egl.c" -o probe.so -lOpenGL -lEGL
    client ./run_library --deepbind ./probe.so --
}
check a_deepbound_plugin_is_patched

served() { client "$@"; }
source ctest/loader/linkage.sh
check a_plugin_may_have_text_relocations

compile ctest/conformance/*.c "$harness"/{cases,observe,shapes,egl}.c -o "$scratch/suite" \
    -lGLU -lOpenGL -lEGL || exit
for engine in forward native; do
    cases $engine "$launcher" --engine $engine "$scratch/suite" --expect $engine
done
