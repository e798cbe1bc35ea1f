# shellcheck shell=bash
# Beside an overlay or a GL library that is in LD_PRELOAD already.
source ctest/suites/common.sh

overlay=$bin/overlay.so
translator=$bin/translator.so

# play COMMAND...: prints a game's words on one line, and leaves ours in the file "said".
play() { "$@" 2>said | paste -sd' '; }

# All three meshes were ours, and nothing else was worth a line.
all_were_ours() { same "$(grep -v -e '^gl-eval: library' -e 'first mesh$' said)" "gl-eval: meshes drawn: 3; single points: 0"; }

a_preloaded_gl_library_does_not_take_our_calls() {
    same "$(LD_PRELOAD=libGL.so.1 play "$launcher" --log info "$bin/game_that_links")" "exact exact exact plain"
    all_were_ours
}
check a_preloaded_gl_library_does_not_take_our_calls

an_overlay_paints_and_every_mesh_is_ours() {
    local game=$bin/game_that_$1 command=("$launcher" --engine native --log info)
    same "$(LD_PRELOAD=$overlay play "$game")" "inexact inexact inexact painted"
    case $2 in
    outside) command=(env LD_PRELOAD="$overlay" "${command[@]}") ;;
    inside) command+=(env LD_PRELOAD="$library $overlay") ;;
    esac
    same "$(play "${command[@]}" "$game")" "exact exact exact painted"
    all_were_ours
}
for game in links looks_up; do
    for nesting in outside inside; do check an_overlay_paints_and_every_mesh_is_ours $game $nesting; done
done

# passed_by LIBRARY GAME WORDS: with that library before ours, the game prints those words.
passed_by() {
    local setting
    for setting in LOG=info ENGINE=native; do
        same "$(play env LD_PRELOAD="$1 $library" "GL_EVAL_$setting" "$bin/game_that_$2")" "$3"
        same "$(grep -c "^gl-eval: .*$1 comes before gl-eval.* first in LD_PRELOAD" said)" 1
    done
    same "$(wc -l <said)" 1
    same "$(play env LD_PRELOAD="$1 $library" "$bin/game_that_$2")" "$3"
    same "$(cat said)" ""
}
a_gl_library_before_ours_is_named() { passed_by libGL.so.1 links "inexact inexact inexact plain"; }
an_overlay_before_ours_is_named() { passed_by "$overlay" looks_up "inexact inexact inexact painted"; }
check a_gl_library_before_ours_is_named
check an_overlay_before_ours_is_named

but_not_until_the_process_has_gl() {
    export GL_EVAL_LOG=info
    same "$(LD_PRELOAD="$overlay $library" /bin/true 2>&1)" ""
    has "$(LD_PRELOAD="$overlay $library" "$bin/opened" local egl 2>&1)" "comes before gl-eval"
}
check but_not_until_the_process_has_gl

a_tracer_before_ours_passes_the_calls_on_and_is_not_named() {
    needs apitrace
    local tracer
    tracer=$(find /usr/lib* -path "*apitrace/wrappers/egltrace.so" -print -quit)
    TRACE_FILE=trace LD_PRELOAD="$tracer $library" GL_EVAL_LOG=info "$bin/libOpenGL_and_libEGL" 2>said
    has "$(cat said)" "meshes drawn: 1"
    same "$(matches -c "comes before" said)" 0
}
check a_tracer_before_ours_passes_the_calls_on_and_is_not_named

a_gl_library_may_make_a_context_current_in_its_constructor() {
    LD_PRELOAD=$translator /bin/true
    LD_PRELOAD=$translator "$launcher" /bin/true
    LD_PRELOAD="$translator $library" /bin/true
}
check a_gl_library_may_make_a_context_current_in_its_constructor

libgl_warns_if_it_splits_the_calls_between_two_libraries() {
    play "$launcher" --libgl "$translator" "$bin/game_that_links"
    same "$(wc -l <said)" 1
    has "$(cat said)" LD_LIBRARY_PATH
    echo 'int main(void) { dlsym(dlopen("libGL.so.1", RTLD_LAZY), "glEnable"); }' |
        cc -include dlfcn.h -x c - -o opens -ldl
    has "$("$launcher" --libgl "$translator" ./opens 2>&1)" LD_LIBRARY_PATH
    for alike in libGL.so.1 libOpenGL.so.0 "$bin/partial/libGL.so.1"; do
        play "$launcher" --libgl "$alike" "$bin/game_that_links"
        same "$(cat said)" ""
    done
}
check libgl_warns_if_it_splits_the_calls_between_two_libraries

a_preloaded_address_sanitizer_still_finds_a_fault() {
    ulimit -S -d hard
    export ASAN_OPTIONS=detect_leaks=0
    local runtime
    runtime=$(cc -print-file-name=libasan.so)
    echo 'int main(void) { void *p = malloc(1); free(p); free(p); }' | cc -w -include stdlib.h -x c - -o faulty
    LD_PRELOAD=$runtime "$bin/game_that_links" || skip "AddressSanitizer fails here without gl-eval too"
    same "$(LD_PRELOAD=$runtime play "$launcher" "$bin/game_that_links")" "exact exact exact plain"
    has "$(LD_PRELOAD=$runtime "$launcher" ./faulty 2>&1 || true)" "attempting double-free"
    has "$(LD_PRELOAD=$runtime "$launcher" env ASAN_OPTIONS=detect_leaks=0 ./faulty 2>&1 || true)" "attempting double-free"
}
check a_preloaded_address_sanitizer_still_finds_a_fault
