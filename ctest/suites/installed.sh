# shellcheck shell=bash
# What the suites install and package share: a user of an installed tree.
source ctest/suites/common.sh
source ctest/suites/snippets.sh

probe=("$root/ctest/routes/linked.c" "$root/ctest/harness/egl.c")

# Uses everything that is installed under a prefix, whose libraries are in the second folder.
use() {
    same "$("$1/bin/gl-eval" "$bin/libOpenGL_and_libEGL")" exact
    has "$("$2/gl_eval/conformance-egl" --describe)" llvmpipe
    has "$("$2/gl_eval/probe-egl")" llvmpipe
    snippet c '#include' >hill.c
    lacks man-db || has "$(MANPATH=$1/share/man man gl-eval 2>&1)" "GL_EVAL_ENGINE"
    lacks pkgconf || use_pkg_config "$@"
    lacks cmake || use_cmake "$@"
    # The rest has passed, but the test is not whole without these.
    needs man-db pkgconf cmake
}

use_pkg_config() {
    local flags=()
    # pkg-config escapes its words for a shell.
    eval "flags=($(PKG_CONFIG_PATH=$2/pkgconfig pkg-config --cflags --libs gl_eval opengl egl))"
    cc -Wl,--as-needed -include gl_eval.h "${probe[@]}" "${flags[@]}" -Wl,-rpath,"$2" -o linked
    same "$(./linked)" exact

    eval "flags=($(PKG_CONFIG_PATH=$2/pkgconfig pkg-config --cflags --libs gl_eval_core))"
    cc -Wall -Wextra -Werror hill.c "${flags[@]}" -Wl,-rpath,"$2" -o hill
    same "$(./hill)" "$SNIPPET_PRINTS"
    eval "flags=($(PKG_CONFIG_PATH=$2/pkgconfig pkg-config --static --cflags --libs gl_eval_core))"
    cc -static hill.c "${flags[@]}" -o hill
    same "$(./hill)" "$SNIPPET_PRINTS"
}

use_cmake() {
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.13)
project(client C)
find_package(gl_eval 0.1 REQUIRED)
add_executable(client "$root/ctest/routes/glu.c" "${probe[1]}")
target_compile_options(client PRIVATE -include gl_eval.h)
target_link_libraries(client gl_eval::gl_eval GLU OpenGL EGL)
find_package(gl_eval_core 0.1 REQUIRED)
foreach(kind gl_eval_core static)
  add_executable(hill_\${kind} hill.c)
  target_link_libraries(hill_\${kind} gl_eval_core::\${kind})
endforeach()
END
    CFLAGS=$c_dialect cmake -B build -DCMAKE_PREFIX_PATH="$1" -DCMAKE_EXE_LINKER_FLAGS=-Wl,--as-needed
    cmake --build build
    same "$(build/client)" exact
    for kind in gl_eval_core static; do same "$(build/hill_$kind)" "$SNIPPET_PRINTS"; done
}
