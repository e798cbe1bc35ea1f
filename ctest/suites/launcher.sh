# shellcheck shell=bash
# The gl-eval command, from the checkout.
source ctest/suites/common.sh

preload() { "$@" printenv LD_PRELOAD; }

it_keeps_the_preload_list_and_adds_itself_once() {
    same "$(preload "$launcher")" "$library.0"
    same "$(LD_PRELOAD=libm.so.6 preload "$launcher" "$launcher")" "libm.so.6:$library.0"
    same "$(LD_PRELOAD="$library libm.so.6" preload "$launcher")" "$library libm.so.6"
}
check it_keeps_the_preload_list_and_adds_itself_once

it_passes_on_arguments_input_status_and_signals() {
    same "$("$launcher" printf '[%s]' --help "a b" "" '*')" "[--help][a b][][*]"
    same "$(echo text | "$launcher" -- cat)" text
    same "$(status_of "$launcher" sh -c 'exit 42')" 42
    mkfifo ready
    "$launcher" sh -c 'trap "exit 7" TERM; echo >ready; while :; do sleep 0.1; done' &
    read -r <ready
    kill $!
    wait $! || same $? 7
    same "$(status_of "$launcher" sh -c 'kill -USR1 $$')" $((128 + $(kill -l USR1)))
}
check it_passes_on_arguments_input_status_and_signals

it_passes_on_any_variable() {
    same "$(env a.b=1 'BASH_FUNC_f%%=() { :; }' "$launcher" printenv a.b BASH_FUNC_f%% | paste -sd' ')" "1 () { :; }"
}
check it_passes_on_any_variable

each_setting_has_a_flag() {
    same "$("$launcher" --engine native --mesh1-line=lines --log info --hook=off --libgl a/b.so env |
        grep ^GL_EVAL_ | sort | paste -sd' ')" "GL_EVAL_ENGINE=native GL_EVAL_HOOK=off \
GL_EVAL_LIBGL=$PWD/a/b.so GL_EVAL_LOG=info GL_EVAL_MESH1_LINE=lines"
}
check each_setting_has_a_flag

it_explains_itself() {
    has "$("$launcher" --help)" "Usage: gl-eval"
    same "$("$launcher" --version)" "gl-eval $(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")"
    same "$(status_of "$launcher")" 125
    same "$(status_of "$launcher" --wrong true)" 125
    same "$(status_of "$launcher" --engine)" 125
    same "$(status_of "$launcher" no-such-program)" 127
}
check it_explains_itself

it_works_through_a_link() {
    ln -s "$launcher" link
    same "$(./link "$bin/libOpenGL_and_libEGL")" exact
}
check it_works_through_a_link

check_finds_mesas_faults_even_if_we_are_preloaded() {
    LD_PRELOAD=$library "$launcher" --check >table
    grep '^Driver: llvmpipe' table
    grep -E '^grid: a curve ends exactly on its end point +WRONG +ok +ok$' table
    grep -E '^normals: a tiny patch has unit normals +WRONG +WRONG +ok$' table
    grep '^Your driver needs gl-eval' table
}
check check_finds_mesas_faults_even_if_we_are_preloaded

the_table_tells_a_sound_driver_and_our_own_faults() {
    local table=(awk -f "$helpers/table.awk")
    has "$(printf '%s pass a/b\n' 1 2 3 | "${table[@]}")" "does not need gl-eval"
    printf '%s pass a/b\n' 1 2 3 >results
    printf '1 pass a/c\n2 FAIL a/c: why\n3 pass a/c\n' >>results
    same "$(status_of "${table[@]}" results)" 1
}
check the_table_tells_a_sound_driver_and_our_own_faults

the_demo_shows_seams_closing() {
    local seams=$root/target/examples/seams
    has "$("$seams" without.png)" "missed end points: 169 of 200"
    same "$("$launcher" "$seams" with.png | grep -cE ': +0 ')" 3
}
check the_demo_shows_seams_closing
