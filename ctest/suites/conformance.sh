# shellcheck shell=bash
# The conformance cases on one driver and window system: bare, and under each engine.
source ctest/suites/common.sh

program=$helpers/conformance-egl
renderer=llvmpipe
case $1 in
egl) ;;
glx) start_display && program=$helpers/conformance-glx ;;
osmesa) program=$built/conformance-osmesa ;;
softpipe) export GALLIUM_DRIVER=softpipe && renderer=softpipe ;;
zink)
    start_display && program=$helpers/conformance-glx && renderer="zink.*llvmpipe"
    export GALLIUM_DRIVER=zink
    ;;
glthread_on_zink)
    # Only here does Mesa copy client arrays before it knows which of them are read.
    start_display && program=$helpers/conformance-glx && renderer="zink.*llvmpipe"
    export GALLIUM_DRIVER=zink mesa_glthread=true
    ;;
glthread) start_display && program=$helpers/conformance-glx && export mesa_glthread=true ;;
linked)
    for engine in forward native; do
        GL_EVAL_ENGINE=$engine cases $engine "$built/conformance-linked" --expect $engine
    done
    exit
    ;;
*) exit 2 ;;
esac

the_driver_is_the_one_asked_for() {
    "$program" --describe | grep -E "^$renderer.* Mesa ${MESA_WANTED-}"
}
check the_driver_is_the_one_asked_for

cases bare "$program" --expect bare
for engine in forward native; do
    cases $engine "$launcher" --engine $engine "$program" --expect $engine
done
