# shellcheck shell=bash
# The conformance cases on one driver and window system: bare, and under each engine.
source ctest/suites/common.sh

program=$helpers/conformance-egl
use_driver llvmpipe
case $1 in
egl) ;;
softpipe) use_driver softpipe ;;
virgl)
    start_virgl
    mapfile -t chosen < <(sample virgl "$program")
    # Its test server may hang up on a process whose threads draw at once, with or without gl-eval.
    excuses='/^FAIL [a-z]*\/contexts\/threads_.*Broken pipe/s/^FAIL/skip/'
    ;;
glx)
    can_run glx needs xvfb || exit 0
    start_display && program=$helpers/conformance-glx
    ;;
osmesa)
    can_run osmesa needs libosmesa6-dev || exit 0
    program=$built/conformance-osmesa
    ;;
linked)
    for engine in forward native; do
        GL_EVAL_ENGINE=$engine cases $engine "$built/conformance-linked" --expect $engine
    done
    exit
    ;;
debug)
    for engine in forward native; do cases $engine on_debug_build $engine "$program"; done
    exit
    ;;
*)
    can_run "$1" needs xvfb || exit 0
    use_driver "$1" && start_display && program=$helpers/conformance-glx
    ;;
esac

check the_driver_is_the_one_asked_for
compared "$program" "${chosen[@]}" | sed "${excuses-}"
