# shellcheck shell=bash
# The cases that take our lock in the most ways, on a debug build. A nested use of the lock panics
# there, as an overflow does.
source ctest/suites/common.sh
start_display

nothing_panics() {
    local program=$bin/$1
    [ "$1" != harm_glx ] || needs g++
    [ "$1" != conformance-egl ] || program=$helpers/$1
    needs_display_for "$program"
    on_debug_build native "$program" "${@:2}"
}
check nothing_panics conformance-egl contexts/ lists/ nesting/
check nothing_panics lists_glx
GL_EVAL_HOOK=off check nothing_panics adoption
check nothing_panics harm_glx may_share
GL_EVAL_HOOK=off check nothing_panics harm_glx may_share | labelled hook_off
