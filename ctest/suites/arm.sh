# shellcheck shell=bash
# An ARM processor, arm64 or armhf, under qemu: the Rust tests, the routes and some conformance cases.
source ctest/suites/common.sh
start_display

processor=$1
case $processor in
arm64) qemu="qemu-aarch64" compiler=aarch64-linux-gnu-gcc ;;
armhf) qemu="qemu-arm" compiler=arm-linux-gnueabihf-gcc ;;
*) exit 2 ;;
esac
built=$root/target/$processor
bin=$built/bin
library=$built/libgl_eval.so
export PATIENCE=30 LP_NUM_THREADS=0

# with ENGINE PROGRAM...
with() { $qemu -E LD_PRELOAD="$library" -E GL_EVAL_ENGINE="$1" "${@:2}"; }

while read -r program; do cases unit rust_tests $qemu "$program" </dev/null; done <"$built/unit-programs"

route() {
    same "$($qemu "$bin/$1" "${@:2}")" inexact
    for engine in forward native; do same "$(with $engine "$bin/$1" "${@:2}")" exact; done
}
for name in libGL libOpenGL_and_libEGL libOSMesa GLU glXGetProcAddress eglGetProcAddress \
    OSMesaGetProcAddress; do
    check route $name
done
for system in glx egl; do check route opened local $system; done
# On armhf, bare OSMesa crashes if it is opened locally.
check route opened global osmesa
in_a_plugin() { route opened local "$bin/plugin.so"; }
check in_a_plugin
in_a_deepbound_plugin() { route run_library --deepbind "$bin/probe.so" --; }
check in_a_deepbound_plugin

compile() { $compiler "$c_dialect" -Wall -Wextra -Werror "$@"; }
# Starting Mesa is slow here, and the loader does the same for both engines.
served() { same "$(with native "$@")" exact; }
source ctest/loader/linkage.sh

the_loader_behaves_as_without_us() {
    $qemu "$built/loader/loader" "$built/loader/libneighbour3.so" >bare
    same "$(head -n 3 bare | paste -sd' ')" "next: 21 default: 33 rpath: 1"
    with forward "$built/loader/loader" "$built/loader/libneighbour3.so" 2>&1 | diff bare -
}
check the_loader_behaves_as_without_us

# Every fourth case, and those whose arithmetic is the processor's own.
mapfile -t chosen < <($qemu "$built/conformance-egl" --list | awk 'NR % 4 == 0 || /^normals|bits/')
for engine in forward native; do
    cases $engine with $engine "$built/conformance-egl" --expect $engine "${chosen[@]}"
done
