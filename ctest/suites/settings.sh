# shellcheck shell=bash
# The GL_EVAL_* variables, and what we print.
source ctest/suites/common.sh

says() { { LD_PRELOAD=$library "$@" >/dev/null; } 2>&1; }

by_default_nothing_is_printed() { same "$(says "$bin/mistakes")" ""; }
check by_default_nothing_is_printed

info_names_the_library_and_the_engine_and_counts_meshes() {
    GL_EVAL_LOG=info says "$bin/mistakes" >said
    same "$(sed 's|/.*/||' said)" "gl-eval: library libOpenGL.so.0, engine forward
gl-eval: drawing the program's first mesh
gl-eval: meshes drawn: 3; single points: 0"
    has "$(GL_EVAL_LOG=info GL_EVAL_ENGINE=native says "$bin/mistakes")" "engine native ("
}
check info_names_the_library_and_the_engine_and_counts_meshes

info_says_when_there_was_nothing_to_mend() {
    GL_EVAL_LOG=info says "$helpers/conformance-egl" --describe >said
    has "$(tail -n 1 said)" "used no evaluators"
}
check info_says_when_there_was_nothing_to_mend

debug_explains_each_call_that_drew_nothing() {
    GL_EVAL_LOG=debug says "$bin/mistakes" | sed -e 1d -e '$d' -e /first.mesh/d -e 's/^gl-eval: //' >said
    diff - said <<'END'
glEvalMesh2: no 2D vertex map is enabled
glMapGrid1: the number of segments is not positive
glEvalMesh1: no such mode
glEvalMesh2: the range is empty
glEvalMesh2: called between glBegin and glEnd
glEvalCoord1 or glEvalPoint1: no 1D vertex map is enabled
END
}
check debug_explains_each_call_that_drew_nothing

a_bad_value_gets_one_line_and_the_default() {
    same "$(env "GL_EVAL_$1=wrong" LD_PRELOAD="$library" "$bin/eglGetProcAddress" 2>&1)" \
        "gl-eval: GL_EVAL_$1=\"wrong\" is not one of ${2//,/, }; using ${2%%,*}
exact"
}
check a_bad_value_gets_one_line_and_the_default ENGINE forward,native
check a_bad_value_gets_one_line_and_the_default MESH1_LINE strip,lines
check a_bad_value_gets_one_line_and_the_default LOG off,info,debug
check a_bad_value_gets_one_line_and_the_default HOOK on,off

# The program names no GL library, and calls one function twice.
build_without_gl() {
    printf '#include <gl_eval.h>\nint main(void) { glEvalMesh1(0, 0, 0); glMapGrid1f(1, 0, 1); }' |
        cc -x c - -I"$root/include" -L"$1" -Wl,-rpath,"$1" -lgl_eval -o program
}

without_gl_there_is_one_line() {
    build_without_gl "${library%/*}"
    ./program 2>said
    same "$(wc -l <said)" 1
    has "$(cat said)" "no GL library in this process has glEvalMesh1"
}
check without_gl_there_is_one_line

libgl_names_the_library() {
    has "$(GL_EVAL_LOG=info GL_EVAL_LIBGL=libGL.so.1 says "$bin/mistakes")" "/libGL.so.1, engine"
    same "$(GL_EVAL_LIBGL=/no/such.so LD_PRELOAD=$library "$bin/libOpenGL_and_libEGL" 2>&1)" \
        'gl-eval: cannot load GL_EVAL_LIBGL="/no/such.so"; ignoring it
exact'
}
check libgl_names_the_library

a_setuid_program_ignores_libgl() {
    [ "$(id -u)" = 0 ] || skip "only root can make a program run as another user"
    [[ $(findmnt -no OPTIONS -T .) != *nosuid* ]] || skip "this file system ignores setuid"
    grep -q 'NoNewPrivs:.1' /proc/self/status && skip "this process cannot gain privileges"
    chmod a+rx "$scratch" .
    cp "$library" libgl_eval.so.0
    ln -s libgl_eval.so.0 libgl_eval.so
    build_without_gl "$PWD"
    has "$(GL_EVAL_LIBGL=/no/such.so ./program 2>&1)" "cannot load"
    chown nobody program && chmod u+s program
    same "$(GL_EVAL_LIBGL=/no/such.so ./program 2>&1)" "$(./program 2>&1)"
    has "$(./program 2>&1)" "no GL library"
}
check a_setuid_program_ignores_libgl
