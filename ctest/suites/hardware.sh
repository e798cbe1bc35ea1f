# shellcheck shell=bash
# One of Mesa's hardware drivers over its mock: the conformance cases that need no GPU, and the work that
# a frame hands to the kernel. The argument names a driver of ctest/hardware/on. With HARDWARE_STEP=N,
# only every Nth case is run, and each driver starts at another.
source ctest/suites/common.sh

driver=$1
program=$helpers/conformance-egl
preload=LD_PRELOAD
case $driver in
iris | crocus) renderer="Mesa Intel" ;;
radeonsi) renderer=".*radeonsi" ;;
r600) renderer="AMD CEDAR" ;;
r300) renderer="ATI R300" ;;
nouveau) renderer=NVF0 ;;
v3d | vc4) renderer=${driver^^} ;;&
panfrost) renderer=Mali ;;&
v3d | vc4 | panfrost)
    bin=$root/target/arm64/bin program=$root/target/arm64/conformance-egl
    library=$root/target/arm64/libgl_eval.so preload=QEMU_PRELOAD
    export PATIENCE=30
    ;;
esac

# A mock names each request that it ignores.
bare() { "$root/ctest/hardware/on" "$driver" "$@" 2> >(matches -avE '^(DRM_|ATTENTION)' >&2); }
with() { (export "$preload=$library" GL_EVAL_ENGINE="$1" && bare "${@:2}"); }

it_is_the_driver_asked_for() { bare "$program" --describe | grep -E "^$renderer"; }
check it_is_the_driver_asked_for

a_frame_makes_no_more_submissions_than_bare() {
    local most engine
    # radeonsi would upload an optimised shader from another thread, at any time.
    export AMD_DEBUG=nooptvariant
    most=$(bare "$bin/submissions" "$@")
    ((most > 0)) || skip "over its mock, this driver submits nothing"
    for engine in forward native; do
        ours=$(with $engine "$bin/submissions" "$@")
        echo "bare $most, $engine $ours" && ((ours <= most))
    done
}
for segments in 4 14; do check a_frame_makes_no_more_submissions_than_bare $segments; done
check a_frame_makes_no_more_submissions_than_bare 14 listed

mapfile -t chosen < <(sample "$driver" bare "$program")
for engine in forward native; do
    cases $engine with $engine "$program" --expect $engine "${chosen[@]}"
done
