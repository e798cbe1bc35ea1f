# shellcheck shell=bash
# The gl-eval command, from the checkout.
source ctest/suites/common.sh

preload() { "$@" printenv LD_PRELOAD; }

fits() { same "$(matches '.\{81\}')" ""; }

it_keeps_the_preload_list_and_puts_itself_first_once() {
    same "$(preload "$launcher")" "$library.0"
    same "$(LD_PRELOAD=libm.so.6 preload "$launcher" "$launcher")" "$library.0:libm.so.6"
    same "$(LD_PRELOAD="libm.so.6 $library libc.so.6" preload "$launcher")" "$library:libm.so.6:libc.so.6"
}
check it_keeps_the_preload_list_and_puts_itself_first_once

a_relative_preload_outlasts_a_change_of_directory() {
    mkdir lib && ln -s "$library" lib
    same "$(LD_PRELOAD=lib/libgl_eval.so "$launcher" env -C / "$bin/libOpenGL_and_libEGL")" exact
}
check a_relative_preload_outlasts_a_change_of_directory

the_manual_preloads_only_by_absolute_paths() {
    grep -ho 'LD_PRELOAD=[^ ]*' "$root"/{README.md,docs/*.md,packaging/gl-eval.1.in} >shown
    same "$(matches -vE '=("?.PWD)?/' shown)" ""
}
check the_manual_preloads_only_by_absolute_paths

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

it_passes_on_signal_dispositions_and_the_mask() {
    local state=(grep -E '^Sig(Ign|Blk)' /proc/self/status)
    same "$(env "$1" "$launcher" "${state[@]}")" "$(env "$1" "${state[@]}")"
}
check it_passes_on_signal_dispositions_and_the_mask --default-signal
check it_passes_on_signal_dispositions_and_the_mask --ignore-signal=PIPE,INT,CHLD
check it_passes_on_signal_dispositions_and_the_mask --block-signal=USR1,PIPE,TERM

closed_descriptors_stay_closed_and_none_is_added() {
    # shellcheck disable=SC2016
    local list=(sh -c 'for n in 0 1 2 3 4 5; do [ -e /proc/$$/fd/$n ] && s=$s$n; done
        echo $s >&9')
    same "$("$launcher" "${list[@]}" 9>&1 <&- >&- 2>&-)" "$("${list[@]}" 9>&1 <&- >&- 2>&-)"
    same "$("$launcher" "${list[@]}" 9>&1)" "$("${list[@]}" 9>&1)"
}
check closed_descriptors_stay_closed_and_none_is_added

it_adds_three_variables_and_changes_no_other() {
    local given=(z=1 a.b=2 'BASH_FUNC_f%%=() { :; }' $'bytes=\xff\n' PWD=/no SHLVL=x IFS=y _=z)
    local added=(GL_EVAL_ENGINE=native ASAN_OPTIONS=verify_asan_link_order=0 "LD_PRELOAD=$library.0")
    same "$(env -i "${given[@]}" "$launcher" env)" "$(printf '%s\n' "${given[@]}" "${added[@]}")"
}
check it_adds_three_variables_and_changes_no_other

a_missing_locale_gets_no_word() { same "$(env LC_ALL=xx_XX.UTF-8 "$launcher" true 2>&1)" ""; }
check a_missing_locale_gets_no_word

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
    same "$(status_of "$launcher" --check true)" 125
    "$launcher" --help | fits
}
check it_explains_itself

# ends STATUS LINE ARGUMENT...: the launcher gives that status, and prints only that line.
ends() {
    same "$(status_of "$launcher" "${@:3}" 2>said)" "$1"
    same "$(cat said)" "$2"
}

a_program_that_cannot_run_gets_one_line() {
    ends 127 "gl-eval: nosuch: not found" nosuch
    ends 127 "gl-eval: -l: not found" -- -l
    ends 127 "gl-eval: ./nosuch: not found" ./nosuch
    ends 126 "gl-eval: /: is a directory" /
    echo '#!/no/such' >script
    ends 126 "gl-eval: ./script: permission denied" ./script
    chmod +x script
    ends 127 "gl-eval: ./script: its interpreter was not found" ./script
    echo 'exit 3' >script
    ends 3 "" ./script
}
check a_program_that_cannot_run_gets_one_line

a_mistyped_value_gets_one_line_at_once_and_the_default() {
    local line='gl-eval: GL_EVAL_ENGINE="nativ" is not one of native, forward; using native'
    ends 0 "$line" --engine nativ true
    GL_EVAL_ENGINE=nativ ends 0 "$line" true
    ends 0 "$line"$'\nexact' --engine nativ "$bin/libOpenGL_and_libEGL"
    ends 0 "" --engine= --hook off true
}
check a_mistyped_value_gets_one_line_at_once_and_the_default

# The engine that draws a program's mesh under that command.
engine_under() { GL_EVAL_LOG=info "$@" "$bin/libOpenGL_and_libEGL" 2>&1 | sed -n 's/.*, engine \([a-z]*\).*/\1/p'; }

the_engine_is_native_unless_a_flag_or_the_variable_says_otherwise() {
    same "$(engine_under "$launcher")" native
    same "$(engine_under env GL_EVAL_ENGINE= "$launcher")" native
    same "$(engine_under "$launcher" --engine froward)" native
    same "$(engine_under "$launcher" --engine forward)" forward
    same "$(engine_under env GL_EVAL_ENGINE=forward "$launcher")" forward
    same "$(engine_under env GL_EVAL_ENGINE=forward "$launcher" --engine native)" native
    same "$(engine_under "$launcher" --engine forward "$launcher")" forward
    same "$(engine_under env LD_PRELOAD="$library")" forward
}
check the_engine_is_native_unless_a_flag_or_the_variable_says_otherwise

a_static_program_gets_one_line_and_runs() {
    echo 'int main(void) { return 3; }' | cc -x c - "$1" -o static
    PATH=$PWD:$PATH ends 3 \
        "gl-eval: cannot reach static: it is statically linked, so it runs without gl-eval" static
}
check a_static_program_gets_one_line_and_runs -static
check a_static_program_gets_one_line_and_runs -static-pie

the_dynamic_loader_is_no_static_program() {
    local loader
    loader=$(readelf -p .interp "$launcher" | grep -o '/.*')
    same "$("$launcher" "$loader" "$bin/libOpenGL_and_libEGL" 2>&1)" exact
}
check the_dynamic_loader_is_no_static_program

a_setuid_program_gets_one_line_and_runs() {
    [ "$(id -u)" = 0 ] || skip "only root can make a program run as another user"
    [[ $(findmnt -no OPTIONS -T .) != *nosuid* ]] || skip "this file system ignores setuid"
    grep -q 'NoNewPrivs:.1' /proc/self/status && skip "this process cannot gain privileges"
    local loaded=(./grep -q libgl_eval /proc/self/maps)
    install -m4755 "$(command -v grep)" grep
    ends 0 "" "${loaded[@]}"
    chown nobody grep && chmod u+s grep
    ends 1 "gl-eval: cannot reach ./grep: it is setuid, so it runs without gl-eval" "${loaded[@]}"
    chown 0:1 grep && chmod u-s,g+s grep
    ends 1 "gl-eval: cannot reach ./grep: it is setgid, so it runs without gl-eval" "${loaded[@]}"
}
check a_setuid_program_gets_one_line_and_runs

# Qt makes three contexts for one window.
the_log_names_the_library_once_for_many_contexts() {
    cc -x c - -I"$root/ctest/harness" -x none "$built/harness/egl.o" -lOpenGL -lEGL -o three <<'END'
#include "platform.h"
int main(void) {
    for (int n = 0; n < 3; n++)
        context_use(context_create(COMPATIBILITY, 0)), glEvalMesh1(GL_LINE, 0, 1);
}
END
    same "$("$launcher" --log info ./three 2>&1 | grep -c '^gl-eval: library ')" 1
}
check the_log_names_the_library_once_for_many_contexts

it_works_through_a_link() {
    ln -s "$launcher" link
    same "$(./link "$bin/libOpenGL_and_libEGL")" exact
}
check it_works_through_a_link

# Makes ./gl-eval, a copy whose --check runs only a few cases of the conformance suite. On a busy
# machine the whole suite would be cut short, each time at another place.
abridge() {
    local system
    cp "$launcher" .
    ln -s "$library.0" .
    cp -rs "$helpers" .
    for system in egl glx; do
        stand_in conformance-$system "[ \$# = 0 ] || exec '$helpers/conformance-$system' \"\$@\"
            exec '$helpers/conformance-$system' grid/a_curve_ends normals/a_tiny mesh/points_come"
    done
}

# stand_in HELPER SCRIPT
stand_in() {
    rm "gl_eval/$1"
    printf '#!/bin/sh\n%s\n' "$2" >"gl_eval/$1"
    chmod +x "gl_eval/$1"
}

# Prints a report as one line, with single spaces.
unwrapped() { tr -s ' \n' ' ' <"$1"; }

check_ends_in_time_and_leaves_nothing_running() {
    abridge
    stand_in conformance-egl "[ \$# = 0 ] || exit 0
        echo \$\$ >>'$PWD/processes'; echo pass a/b; exec sleep 100"
    timeout 13 ./gl-eval --check >report
    has "$(cat report)" "only the first 1 case: time ran out"
    has "$(head -n 1 report)" "it may have one that was not tried"
    has "$(cat report)" "gl-eval --check=all"
    sleep 1
    same "$(wc -l <processes)" 3
    same "$(xargs -I@ grep -sE '^State:.[RSD]' /proc/@/status <processes || true)" ""
}
# It only waits, so the other tests go on meanwhile.
check check_ends_in_time_and_leaves_nothing_running &
waiting=($!)

check_can_run_every_case_however_long_that_takes() {
    abridge
    stand_in conformance-egl "[ \$# = 0 ] || exit 0
        echo pass a/b; sleep 12; echo pass a/c"
    ./gl-eval --check=all >report
    has "$(head -n 1 report)" "Your driver does not need gl-eval"
    grep -E '^cases right +2 +2 +2$' report
}
check check_can_run_every_case_however_long_that_takes &
waiting+=($!)

check_finds_mesas_faults_even_if_we_are_preloaded() {
    abridge
    LD_PRELOAD=$library GL_EVAL_ENGINE=native ./gl-eval --check >report 2>said
    same "$(head -n 3 report | paste -sd' ')" \
        "Your driver needs gl-eval. Use the native engine, which is the default:      gl-eval PROGRAM"
    grep -E '^Library +/.*/libOpenGL.so.0$' report
    grep -E '^Driver +llvmpipe' report
    has "$(unwrapped report)" "Window system EGL Not GLX"
    has "$(unwrapped report)" "DISPLAY is not set"
    grep -E '^grid: a curve ends exactly on its end point +WRONG +ok +ok$' report
    grep -E '^normals: a tiny patch has unit normals +WRONG +WRONG\* +ok$' report
    grep "^\* This failure is the driver's" report
    grep '^Only the cases that fail somewhere are listed' report
    same "$(matches -c '^mesh:' report)" 0
    fits <report
    same "$(cat said)" ""
}
check check_finds_mesas_faults_even_if_we_are_preloaded

check_is_not_misled_by_a_preloaded_gl_library() {
    abridge
    LD_PRELOAD=libGL.so.1 ./gl-eval --check >report
    has "$(cat report)" "Native mends 2, and forward 1."
}
check check_is_not_misled_by_a_preloaded_gl_library

check_gives_no_verdict_if_its_calls_miss_the_library() {
    abridge
    local in_front="LD_PRELOAD=libGL.so.1:\$LD_PRELOAD exec"
    stand_in probe-egl "$in_front '$helpers/probe-egl' \"\$@\""
    stand_in conformance-egl "$in_front '$helpers/conformance-egl' \"\${1-grid/a_curve_ends}\" mesh/points_come"
    same "$(status_of ./gl-eval --check 2>said)" 125
    has "$(unwrapped said)" "no verdict Reason the calls do not reach gl-eval, but go to /"
    fits <said
}
check check_gives_no_verdict_if_its_calls_miss_the_library

check_shows_progress_on_a_terminal() {
    script -qec true /dev/null || skip "there is no pseudo-terminal to be had"
    abridge
    script -qec './gl-eval --check >report' /dev/null >terminal
    has "$(cat terminal)" "Testing the driver: 0 s of at most 12"
    grep -E $'\r +\r$' terminal
    grep '^Your driver' report
}
check check_shows_progress_on_a_terminal

check_gives_1_for_a_fault_of_ours() {
    abridge
    # shellcheck disable=SC2016
    stand_in conformance-egl 'echo pass a/b
        if [ "$GL_EVAL_ENGINE" = native ]; then echo FAIL a/c: why; else echo pass a/c; fi'
    same "$(status_of ./gl-eval --check 2>report)" 1
    has "$(cat report)" "gl-eval gets 1 case wrong that the driver alone does not"
}
check check_gives_1_for_a_fault_of_ours

check_gives_125_if_it_cannot_test() {
    abridge
    launcher=./gl-eval
    ends 125 "gl-eval: cannot load /no/such.so" --libgl /no/such.so --check
    rm libgl_eval.so.0 && echo damaged >libgl_eval.so.0
    ends 125 "gl-eval: cannot load libgl_eval.so.0" --check
    stand_in probe-egl 'kill -SEGV $$'
    same "$(status_of ./gl-eval --check 2>said)" 125
    grep -E '^Not EGL +it crashed \(Segmentation fault\)' said
    rm -r gl_eval
    ends 125 "gl-eval: the programs behind --check are not built; run \`make checker\`" --check
}
check check_gives_125_if_it_cannot_test

check_does_not_test_mesa_in_place_of_another_libgl() {
    same "$(LD_LIBRARY_PATH=$bin/partial status_of "$launcher" --check 2>said)" 125
    has "$(unwrapped said | tr -d ' ')" "doesnotreach$bin/partial/libGL.so.1"
    fits <said
}
check check_does_not_test_mesa_in_place_of_another_libgl

start_display +iglx

check_prefers_glx() {
    needs xvfb
    abridge
    ./gl-eval --check >report
    grep -E '^Library +/.*/libGL.so.1$' report
    has "$(unwrapped report)" "Window system GLX Judged by the conformance suite"
    has "$(cat report)" "Native mends 2, and forward 1."
}
check check_prefers_glx

check_never_tests_over_indirect_glx() {
    needs xvfb
    abridge
    stand_in conformance-glx "touch '$PWD/ran'"
    stand_in pictures-glx "touch '$PWD/ran'"
    LIBGL_ALWAYS_INDIRECT=1 ./gl-eval --check >report
    has "$(unwrapped report)" "Window system EGL Not GLX"
    has "$(unwrapped report)" "indirect GLX"
    [ ! -e ran ]
}
check check_never_tests_over_indirect_glx

check_judges_by_pictures_where_there_is_no_feedback_mode() {
    needs xvfb
    LD_LIBRARY_PATH=$bin/partial "$launcher" --check >report
    has "$(head -n 1 report)" "Use the native engine"
    has "$(unwrapped report | tr -d ' ')" "Library$bin/partial/libGL.so.1"
    has "$(unwrapped report)" "GLX Judged by pictures, since this library has no feedback mode"
    diff - <(sed -n 's/^pictures: //p' report | tr -s ' ') <<'END'
a curve is drawn from a mesh WRONG ok ok
the points of a curve are drawn from a mesh WRONG ok ok
a curve is drawn from a list WRONG ok ok
a surface is lit by automatic normals WRONG WRONG* ok
a mesh of points ends exactly on its corner WRONG ok ok
END
}
check check_judges_by_pictures_where_there_is_no_feedback_mode

check_tests_the_library_that_libgl_names() {
    needs xvfb
    abridge
    stand_in pictures-glx "exec '$helpers/pictures-glx' a_curve_is_drawn_from_a_mesh"
    ./gl-eval --libgl "$bin/partial/libGL.so.1" --check >report
    grep -E '^Driver +partial' report
    grep -E '^pictures: a curve is drawn from a mesh +WRONG +ok +ok$' report
}
check check_tests_the_library_that_libgl_names

wait "${waiting[@]}"
