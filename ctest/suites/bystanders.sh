# shellcheck shell=bash
# What ran without us runs with us.
source ctest/suites/common.sh
start_display

the_loader_behaves_as_without_us() {
    local command=("$built/loader/loader" "$built/loader/libneighbour3.so")
    "${command[@]}" >bare
    same "$(head -n 3 bare | paste -sd' ')" "next: 21 default: 33 rpath: 1"
    LD_BIND_NOW=1 LD_PRELOAD=$library "${command[@]}" 2>&1 | diff bare -
    LD_PRELOAD="$built/loader/libneighbour1.so $library" "${command[@]}" 2>&1 | diff bare -
}
check the_loader_behaves_as_without_us

a_process_without_gl_loads_none_and_prints_nothing() {
    LD_BIND_NOW=1 LD_PRELOAD=$library GL_EVAL_LOG=debug GL_EVAL_ENGINE=wrong GL_EVAL_LIBGL=libGL.so.1 \
        cat /proc/self/maps >maps 2>errors
    grep -q libgl_eval maps
    same "$(matches -c -e libGL -e libEGL -e Mesa maps)" 0
    same "$(cat errors)" ""
}
check a_process_without_gl_loads_none_and_prints_nothing

# beside LIBRARY COMMAND...: the client works with that library preloaded before ours, and after.
beside() {
    same "$(LD_PRELOAD="$1 $library" "${@:2}")" exact
    same "$(LD_PRELOAD="$library $1" "${@:2}")" exact
}

an_allocator_works() {
    local allocator=$1
    needs xvfb
    if [ "$1" = lazy ]; then allocator=$bin/allocator.so; else needs libjemalloc2; fi
    same "$(LD_PRELOAD=$allocator "$bin/libGL" 2>&1)" inexact
    beside "$allocator" "$bin/libGL"
    beside "$allocator" "$bin/opened" local egl
}
check an_allocator_works lazy
check an_allocator_works libjemalloc.so.2

a_second_shim_works_in_either_order() {
    local tracer order
    needs apitrace
    needs_display_for "$bin/$2"
    tracer=$(find /usr/lib* -path "*apitrace/wrappers/$1trace.so" -print -quit)
    [ -n "$tracer" ] || skip "apitrace's wrappers are missing"
    if [ "$(TRACE_FILE=trace LD_PRELOAD=$tracer "$bin/$2" "${@:3}")" != inexact ] ||
        [[ $(apitrace dump trace) != *glEvalMesh1* ]]; then
        skip "apitrace fails on this program without gl-eval too"
    fi
    for order in "$tracer $library:glEvalMesh1" "$library $tracer:glEvalCoord1f"; do
        rm -f trace
        same "$(TRACE_FILE=trace LD_PRELOAD=${order%:*} "$bin/$2" "${@:3}")" exact
        has "$(apitrace dump trace)" "${order#*:}"
    done
}
check a_second_shim_works_in_either_order glx libGL
check a_second_shim_works_in_either_order glx glXGetProcAddress
check a_second_shim_works_in_either_order egl libOpenGL_and_libEGL

a_program_built_with_address_sanitizer_starts() {
    ulimit -S -d hard
    export ASAN_OPTIONS=detect_leaks=0
    if ! cc -fsanitize=address "$root"/ctest/{routes/linked.c,harness/egl.c} -o sanitized -lOpenGL -lEGL ||
        ! ./sanitized; then
        skip "AddressSanitizer fails here without gl-eval too"
    fi
    client ./sanitized
}
check a_program_built_with_address_sanitizer_starts

# library NAME OPTION...: builds one form of library.c as libNAME.so.
library() { cc -Wall -Wextra -Werror -shared -fPIC "$root/ctest/bystanders/library.c" -o "lib$1.so" -Wl,--no-as-needed "${@:2}"; }

# unchanged COMMAND...: it succeeds and prints the same with us.
unchanged() {
    "$@" >bare
    LD_PRELOAD=$library "$@" 2>&1 | diff bare -
}

build_user() { cc "$root"/ctest/{bystanders/user.c,harness/egl.c} -o user -Wl,--no-as-needed "$@" -lOpenGL -lEGL; }

a_library_may_use_the_names_of_gl_functions() {
    library own "-D$1" -lEGL
    build_user ./libown.so
    client ./user
}
check a_library_may_use_the_names_of_gl_functions POINTER_VARIABLES
check a_library_may_use_the_names_of_gl_functions LAZY_STUB

a_private_gl_is_left_alone() {
    library private -DPRIVATE_GL
    build_user
    client ./user ./libprivate.so
}
check a_private_gl_is_left_alone

gl_may_first_be_called_from_a() {
    library early -DEARLY_AND_LATE "-DWHEN=$1" -lGL
    library dependent -DDEPENDENT ./libearly.so
    cc "$root/ctest/bystanders/host.c" -o host -Wl,--no-as-needed ./libdependent.so
    unchanged ./host idle
    unchanged "$bin/host" scan ./libearly.so
    grep "GL called" bare
}
check gl_may_first_be_called_from_a constructor
check gl_may_first_be_called_from_a destructor

dlsym_works_on_the_smallest_stack() { unchanged "$bin/host" stack; }
check dlsym_works_on_the_smallest_stack

we_can_be_opened_and_closed() {
    LD_PRELOAD=libGL.so.1 "$bin/unload" "$library" 2>errors
    same "$(cat errors)" ""
}
check we_can_be_opened_and_closed

for engine in forward native; do
    cases $engine "$launcher" --engine $engine "$bin/process"
    cases $engine "$launcher" --engine $engine --hook off "$bin/adoption"
done
