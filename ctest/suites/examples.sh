# shellcheck shell=bash
# The API that needs no GL, its examples, and the demo with its count of pinholes.
source ctest/suites/common.sh
source ctest/suites/snippets.sh

examples=$root/target/examples
legacy=$root/examples/legacy/legacy_eval.h

cases core "$bin/tessellate_core"
cases alone "$bin/tessellate"
cases beside_gl "$bin/tessellate_beside_gl"
cases beside_gl "$bin/legacy_beside_gl"

the_es2_example_draws_the_legacy_picture() {
    needs libgles-dev
    "$@" "$examples/es2" >es2.ppm
    "$bin/es2_picture" | grep "^pass "
}
check the_es2_example_draws_the_legacy_picture
# As if it had been linked before the GL libraries.
with_the_shim_in_front() { LD_PRELOAD=$library "$@"; }
check the_es2_example_draws_the_legacy_picture with_the_shim_in_front

the_legacy_header_draws_the_drivers_teapot_in_es2() {
    needs libgles-dev
    "$bin/legacy_picture" | tee /dev/stderr | grep "^pass "
}
check the_legacy_header_draws_the_drivers_teapot_in_es2

# compile STANDARD ARGUMENT...
compile() {
    [[ $1 != c++* ]] || needs g++
    cc -x "${1%%[0-9]*}" -std="$1" -pedantic -Wall -Wextra -Werror -I"$root/include" "${@:2}"
}

the_porting_pages_program_runs_as() {
    snippet c '#include' >hill
    compile "$1" hill -x none "$root/target/core/libgl_eval_core.a" -pthread -ldl -lm
    same "$(./a.out)" "$SNIPPET_PRINTS"
}
for standard in c99 c++11 c++20; do check the_porting_pages_program_runs_as $standard; done

the_legacy_header_compiles_as() {
    needs libgles-dev
    compile "$1" -fsyntax-only "$root/examples/legacy/port.c"
    compile "$1" -fsyntax-only -include GL/gl.h "$legacy"
    compile "$1" -fsyntax-only -DGL_GLEXT_PROTOTYPES -include GL/glcorearb.h "$legacy"
}
for standard in c99 c++11 c++20; do check the_legacy_header_compiles_as $standard; done

the_legacy_header_follows_a_loaders_header() {
    needs "$1"
    compile c99 -fsyntax-only -include "$2" "$legacy"
}
check the_legacy_header_follows_a_loaders_header libepoxy-dev epoxy/gl.h
check the_legacy_header_follows_a_loaders_header libglew-dev GL/glew.h

the_legacy_callbacks_may_be_c_and_the_calls_cxx() {
    compile c99 -c "$root/ctest/tessellate/legacy_callbacks.c"
    compile c++11 "$root/ctest/tessellate/legacy_members.cc" -x none legacy_callbacks.o \
        "$root/target/core/libgl_eval_core.a" -pthread -ldl -lm
    same "$(./a.out)" "member 0xb71, begin, 0, 2, 4, end"
}
check the_legacy_callbacks_may_be_c_and_the_calls_cxx

# The names come from GL's own headers. Any that the legacy header leaves alone would reach the driver.
no_evaluator_call_gets_past_the_legacy_header() {
    local pattern='\bgl(Eval(Coord|Mesh|Point)|Map(Grid)?[12]|Getn?Map[dfix]v)\w*' names
    names=$(echo '#include <GL/gl.h>' | cc -DGL_GLEXT_PROTOTYPES -E - | grep -oE "$pattern")
    has "$names" glGetnMapfvARB
    cc -E -P -I"$root/include" -imacros GL/gl.h -imacros "$legacy" - <<<"$names" >expanded
    same "$(status_of grep -E "$pattern" expanded)" 1
    # Without -Werror, C lets a program call a function that nothing declares.
    echo 'void ask(float *f) { glGetMapfv(GL_MAP1_VERTEX_3, GL_COEFF, f); }' >ask.c
    cc -std=c99 -fsyntax-only -include GL/gl.h ask.c
    same "$(status_of cc -std=c99 -w -fsyntax-only -I"$root/include" -include GL/gl.h -include "$legacy" ask.c 2>said)" 1
    has "$(cat said)" legacy_eval_h_does_not_keep_this_call
}
check no_evaluator_call_gets_past_the_legacy_header

the_porting_pages_nurbs_recipe_serves_a_core_context() {
    snippet c GLU_NURBS_TESSELLATOR >recipe.h
    cc -Wall -Wextra -Werror -I. "$root"/ctest/{tessellate/nurbs,harness/egl}.c -pthread -lGLU -lOpenGL -lEGL -lm
    ./a.out
}
check the_porting_pages_nurbs_recipe_serves_a_core_context

# What a column of the demo finds, on one line. Any count of pinholes but 0 becomes "some".
findings() {
    "$@" "$examples/column" heading column.png | sed -E '1d; s/^ +//; s/^[1-9][0-9]*/some/' |
        paste -sd,
}

the_demo_finds_the_drivers_faults() {
    needs libcairo2-dev fonts-dejavu-core
    same "$(findings)" "a dark spot at the pole,some pinholes,cut into triangles"
}
check the_demo_finds_the_drivers_faults

native_has_no_pinhole_in_300_views() {
    needs libcairo2-dev fonts-dejavu-core
    same "$(findings "$launcher" --engine native)" "the pole is lit,0 pinholes,quads"
    "$examples/join" demo.png column.png column.png
    (($(wc -c <demo.png) > $(wc -c <column.png)))
}
check native_has_no_pinhole_in_300_views
