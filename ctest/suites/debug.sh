# shellcheck shell=bash
# The cases that take our lock in the most ways, on a debug build. A nested use of the lock panics
# there, as an overflow does. The call then goes to the driver, so a case may pass in spite of it.
source ctest/suites/common.sh
start_display

nothing_panics() {
    local program=$bin/$1
    [ "$1" != harm_glx ] || needs g++
    [ "$1" != conformance-egl ] || program=$helpers/$1
    needs_display_for "$program"
    GL_EVAL_ENGINE=native LD_PRELOAD=$root/target/debug/libgl_eval.so "$program" --expect native "${@:2}" 2>&1 | tee said
    same "$(matches -e '^gl-eval: internal error' -e 'cannot be preloaded' said)" ""
}
check nothing_panics conformance-egl contexts/ lists/ nesting/
check nothing_panics lists_glx
GL_EVAL_HOOK=off check nothing_panics adoption
check nothing_panics harm_glx may_share
GL_EVAL_HOOK=off check nothing_panics harm_glx may_share | labelled hook_off
