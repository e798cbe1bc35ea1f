# shellcheck shell=bash
# The script of make test-gpu, from a copy of its folder. Software stands in for the GPU.
source ctest/suites/common.sh

can_run gpu needs libglvnd-core-dev || exit 0
export SCENES=grid4

copy() { cp -r "$root/target/gpu" "two words" && cd "two words" || return; }

it_runs_whole_on_a_driver_that_is_not_mesa() {
    copy && use_other_driver
    (($(du -sm . | cut -f1) < 60))
    ALLOW_SOFTWARE=yes status_of ./test-gpu ../logs >status 2>report
    cat report
    same "$(matches -e ^UNFINISHED -e '^OUR FAULT' report)" ""
    same "$(cat status)" 0
    grep -E '^Renderer +Wrapped' report
    grep -E '^conformance +[0-9]{3} +0 +[1-9][0-9] +[1-9][0-9] +[1-9][0-9] +[1-9] +0 +0$' report
    # Each script that the bare driver fails is mended by both engines.
    grep -E '^company scripts +4 +0 +([0-4]) +\1 +\1 +0 +0 +0$' report
    grep -E '^pinholes +1 +0 +1 +0 +1 +0 +0 +0$' report
    grep -E '^GLU pictures +[1-9][0-9] ' report
    grep -E '^grid4 .* [0-9.]+x .* [0-9.]+x' report
}
check it_runs_whole_on_a_driver_that_is_not_mesa

it_refuses_a_software_renderer() {
    same "$(status_of "$root/target/gpu/test-gpu" logs 2>said)" 125
    has "$(cat said)" "the renderer is no GPU, but llvmpipe"
}
check it_refuses_a_software_renderer

# abridged BARE FORWARD NATIVE: in the copy, conformance runs these commands, and each other part passes at once.
abridged() {
    copy
    printf '#!/bin/sh\necho pass a/b\n' | tee extensions company_egl pinholes glu_pictures >frames
    # shellcheck disable=SC2016
    printf '#!/bin/sh\necho pass a/b\ncase $GL_EVAL_ENGINE in "") %s ;; forward) %s ;; native) %s ;; esac\n' "$@" \
        >gl_eval/conformance-egl
    export ALLOW_SOFTWARE=yes
}

# gives STATUS COUNTS: the script ends so, and has these counts for conformance.
gives() {
    same "$(status_of ./test-gpu ../logs 2>report)" "$1"
    same "$(sed -n 's/^conformance//p' report | xargs)" "$2"
}

a_failure_that_the_bare_driver_shares_is_not_ours() {
    abridged "echo FAIL a/c: why" "echo pass a/c" "echo FAIL a/c: why"
    gives 0 "2 0 1 1 0 0 0 0"
    has "$(cat report)" "Wrong with and without gl-eval: a/c: why"
}
check a_failure_that_the_bare_driver_shares_is_not_ours

any_other_failure_is_ours() {
    abridged "echo pass a/c" "echo FAIL a/c: why" "echo skip a/c: allowed: what; echo FAIL a/shim_only: why"
    gives 1 "3 0 0 0 0 0 1 2"
    has "$(cat report)" "OUR FAULT under forward: a/c: why"
}
check any_other_failure_is_ours

a_run_that_crashes_only_under_an_engine_is_our_fault() {
    abridged true true 'kill -SEGV $$'
    gives 1 "2 0 0 0 0 0 0 1"
}
check a_run_that_crashes_only_under_an_engine_is_our_fault

a_part_that_hangs_is_ended_and_named() {
    abridged true "exec sleep 100" true
    TIME_LIMIT=3 gives 124 "1 0 0 0 0 0 0 0"
    has "$(cat report)" "UNFINISHED: conformance, forward: time ran out"
}
check a_part_that_hangs_is_ended_and_named

on_nvidia_it_runs_with_threaded_optimizations_off_and_on() {
    # shellcheck disable=SC2016
    abridged true true '[ "$__GL_THREADED_OPTIMIZATIONS" = 0 ] || echo FAIL a/c: why'
    use_other_driver
    OTHER_DRIVER_VENDOR=NVIDIA gives 1 "1 0 0 0 0 0 0 0 2 0 0 0 0 0 0 1"
}
check on_nvidia_it_runs_with_threaded_optimizations_off_and_on
