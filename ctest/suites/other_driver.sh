# shellcheck shell=bash
# A driver that is not Mesa: the wrapper of ctest/other_driver. The suite gpu runs more on it.
source ctest/suites/common.sh

can_run other_driver needs libglvnd-core-dev || exit 0
use_other_driver
program=$helpers/conformance-egl

cases bare "$bin/other_driver_traits"
for engine in forward native; do
    cases $engine "$launcher" --engine $engine "$bin/other_driver_traits" another_texture_unit
done
compared "$bin/extensions"
cases native "$launcher" "$helpers/pictures-egl" --expect native

# shared_with_the_driver CASE WHY: filters result lines. If that case fails bare, it is the driver's known failure.
shared_with_the_driver() {
    if "$program" "$1" >/dev/null; then cat; else known_failure "native/$1" "$2"; fi
}
cases native "$launcher" "$program" --expect native |
    shared_with_the_driver errors/a_map_under_another_texture_unit_is_an_invalid_operation "the driver takes the map" |
    shared_with_the_driver lists/points_may_precede_a_call_of_an_undefined_list "Mesa crashes, and hides its name"

the_check_passes_where_feedback_gives_whole_quads() {
    OTHER_DRIVER_FEEDBACK=quads "$launcher" --check=all | tee report
    grep -E '^Driver +Wrapped' report
    grep -E '^normals: a collapsed edge has the limit normal +allowed +allowed +ok$' report
    grep -E '^maps: orders up to 30 are drawn and read back +allowed +allowed +ok$' report
    has "$(tr '\n' ' ' <report)" "and native improves on it"
}
check the_check_passes_where_feedback_gives_whole_quads

a_gpu_without_surfaceless_egl_comes_before_llvmpipe() {
    unset LIBGL_ALWAYS_SOFTWARE
    [[ $("$root/ctest/on-mesa" "$program" --describe) == llvmpipe* ]] || skip "Mesa has a GPU of its own here"
    cp "$(cc -print-file-name=libEGL_mesa.so.0)" copy.so
    export OTHER_DRIVER_BESIDE_MESA=$PWD/copy.so
    export __EGL_VENDOR_LIBRARY_FILENAMES=$root/ctest/mesa.json:$__EGL_VENDOR_LIBRARY_FILENAMES
    has "$("$helpers/probe-egl")" Wrapped
    has "$(LIBGL_ALWAYS_SOFTWARE=1 "$helpers/probe-egl")" llvmpipe
}
check a_gpu_without_surfaceless_egl_comes_before_llvmpipe

# As on a desktop with NVIDIA's driver, which GLVND asks first.
the_tests_and_the_benchmark_get_mesa_although_another_vendor_is_installed() {
    has "$("$program" --describe)" Wrapped
    has "$("$root/ctest/on-mesa" "$program" --describe)" llvmpipe
    # With no vendor at all, only a table that asks for Mesa gets a context.
    cd "$root"
    echo '{}' >"$scratch/none.json"
    export __EGL_VENDOR_LIBRARY_FILENAMES=$scratch/none.json
    target/bench/frames "$library" --alone llvmpipe grid4 native 1
    same "$(status_of target/bench/frames "$library" --alone gpu grid4 native 1)" 1
}
check the_tests_and_the_benchmark_get_mesa_although_another_vendor_is_installed
