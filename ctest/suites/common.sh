# shellcheck shell=bash disable=SC2034
# What every suite starts with. A test is a function, which fails at its first failing command.

root=$PWD
built=$root/target/ctest
bin=$built/bin
library=$root/target/release/libgl_eval.so
launcher=$root/target/release/gl-eval
helpers=$root/target/release/gl_eval
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null; rm -rf "$scratch"' EXIT

c_dialect=$(sed -n 's/^C_DIALECT := //p' "$root/Makefile")
# Compiles in the project's dialect of C, unless the test names a standard.
cc() { if [[ " $*" == *" -std="* ]]; then command cc "$@"; else command cc "$c_dialect" "$@"; fi; }

# Starts an X server for this suite alone; any arguments are the server's.
# shellcheck disable=SC2120
start_display() {
    local number
    lacks xvfb && return
    mkfifo "$scratch/display"
    Xvfb -displayfd 3 -screen 0 640x480x24 -nolisten tcp -noreset "$@" \
        3>"$scratch/display" &>/dev/null &
    read -r number <"$scratch/display" || exit
    export DISPLAY=:$number
}

# Makes Mesa use one of its drivers. Zink and glthread need GLX.
use_driver() {
    renderer=llvmpipe
    case $1 in
    llvmpipe) ;;
    softpipe) export GALLIUM_DRIVER=softpipe && renderer=softpipe ;;
    zink) export GALLIUM_DRIVER=zink && renderer="zink.*llvmpipe" ;;
    glthread) export mesa_glthread=true ;;
    # Only here does Mesa copy client arrays before it knows which of them are read.
    glthread_on_zink) use_driver zink && export mesa_glthread=true ;;
    *) exit 2 ;;
    esac
}

# Makes EGL use the driver of ctest/other_driver, which is not Mesa.
use_other_driver() {
    sed "s|libEGL_mesa.so.0|$bin/libEGL_other.so|" "$root/ctest/mesa.json" >"$scratch/other_driver.json"
    export __EGL_VENDOR_LIBRARY_FILENAMES=$scratch/other_driver.json
}

# Starts a virgl server, which draws on llvmpipe, and makes Mesa use it. Only through EGL.
start_virgl() {
    export VTEST_SOCKET_NAME=$scratch/virgl
    GALLIVM_PERF=nopt virgl_test_server --use-egl-surfaceless --socket-path="$VTEST_SOCKET_NAME" &>/dev/null &
    until [ -S "$VTEST_SOCKET_NAME" ]; do kill -0 $! && sleep .1 || exit; done
    export GALLIUM_DRIVER=virpipe
    renderer=virgl
}

# A test of `program`, which is made of cases.
the_driver_is_the_one_asked_for() { "${program:?}" --describe | grep -E "^$renderer.* Mesa ${MESA_WANTED-}"; }

find_piglit_tests() { find /usr/lib* -type d -path '*/piglit/bin' -print -quit; }

# check TEST [ARGUMENT...]: runs a test in a folder of its own, and prints its result.
# Bash drops the status of the command in `same "$(COMMAND)" ...`, so the trap notes each failure in a file.
check() {
    local name folder status
    name=$(IFS=/ && echo "$*")
    folder=$(mktemp -dp "$scratch")
    (
        set -eEo pipefail
        # shellcheck disable=SC2064 # A test may have a $folder of its own.
        trap "echo \"status \$? in line \$LINENO: \$BASH_COMMAND\" >>'$folder.failures'" ERR
        cd "$folder"
        "$@"
    ) &>"$folder.log"
    status=$?
    [ ! -e "$folder.failures" ] || { status=1 && cat "$folder.failures" >>"$folder.log"; }
    if ((status == 0)); then
        echo "pass $name"
    elif ((status == 77)); then
        echo "skip $name: $(tail -n 1 "$folder.log")"
    else
        echo "FAIL $name: $(tail -n 4 "$folder.log" | paste -sd' ' | cut -c-400)"
        sed 's/^/    /' "$folder.log"
    fi
}

skip() { echo "$1" && exit 77; }

# ctest/run has listed the packages that this system does not have.
lacks() { [[ " ${LACKING-} " == *" $1 "* ]]; }

# needs PACKAGE...: skips a test if one of them is lacking.
needs() {
    local package
    for package; do if lacks "$package"; then skip "it needs $package, which this system lacks"; fi; done
}

# Skips a test if any word of its command is a program that opens windows, and there is no X server.
needs_display_for() {
    local word
    lacks xvfb || return 0
    for word; do
        if [ -f "$word" ] && readelf -d "$word" 2>/dev/null | grep -qE 'lib(X11|SDL2|glfw|glut)'; then needs xvfb; fi
    done
}

# can_run NAME TEST [ARGUMENT...]: outside a test. If TEST skips, prints that for NAME and fails.
can_run() {
    local why
    why=$("${@:2}") || { echo "skip $1: $why" && false; }
}

same() { [ "$1" = "$2" ] || { echo "got '$1', not '$2'" >&2 && false; }; }

has() { [[ $1 == *"$2"* ]] || { echo "no '$2' in '$1'" >&2 && false; }; }

# grep, for which finding nothing is no failure.
matches() { grep "$@" || (($? == 1)); }

# Prints the exit status of a command, whose own output goes to stderr.
status_of() { "$@" >&2 && echo 0 || echo $?; }

# Puts a prefix on the names in result lines.
labelled() { sed -E "s,^(pass|skip|FAIL) ,&$1/,"; }

# sample SALT COMMAND...: the names of a program's cases; with HARDWARE_STEP=N, every Nth, from where SALT says.
sample() { "${@:2}" --list | awk "(NR + $(cksum <<<"$1" | cut -d' ' -f1)) % ${HARDWARE_STEP:-1} == 0"; }

# known_failure PATTERN WHY: filters result lines. A test of such a name counts as skipped while it fails,
# and fails once it passes, so that the list stays true.
known_failure() {
    awk -v names="^($1):?$" -v why="$2" '
        $2 ~ names && $1 == "FAIL" { $1 = "skip"; $2 = $2 " known failure: " why ":" }
        $2 ~ names && $1 == "pass" { $0 = "FAIL " $2 ": it is listed as a known failure, but passes" } 1'
}

# rust_tests COMMAND...: runs Rust's tests, and prints result lines for them.
rust_tests() {
    "$@" 2>&1 | sed -E 's/^test (.*) \.\.\. ok$/pass \1/; s/^test (.*) \.\.\. FAILED$/FAIL \1/
                        s/^test (.*) \.\.\. ignored.*/skip \1/'
    return "${PIPESTATUS[0]}"
}

# cases LABEL COMMAND...: runs a program made of cases, which must not end without a result.
cases() {
    local output status
    can_run "$1/${2##*/}" needs_display_for "${@:2}" || return 0
    output=$("${@:2}" 2>&1)
    status=$?
    labelled "$1" <<<"$output"
    ((status == 0)) || grep -q '^FAIL ' <<<"$output" || echo "FAIL $1: exit status $status"
}

# compared PROGRAM [NAME...]: runs a program's cases on the bare driver, and under each engine.
compared() {
    local engine
    cases bare "$1" --expect bare "${@:2}"
    for engine in forward native; do
        cases $engine "$launcher" --engine $engine "$1" --expect $engine "${@:2}"
    done
}

# on_debug_build ENGINE PROGRAM [NAME...]: runs a program's cases with the debug library, and fails if that panics.
# The call then goes to the driver, so a case may pass in spite of it.
on_debug_build() (
    set -o pipefail
    GL_EVAL_ENGINE=$1 LD_PRELOAD=$root/target/debug/libgl_eval.so "$2" --expect "$1" "${@:3}" 2>&1 |
        awk '/^gl-eval: internal error|cannot be preloaded/ { $0 = "FAIL " $0; failed = 1 } 1; END { exit failed }'
)

# What tests of a route or a program see: the last u of a grid of 41 is exact only through us.
# client COMMAND...: it must print "inexact" on the bare driver, and "exact" under both engines.
client() {
    local engine
    needs_display_for "$@"
    same "$(timeout 120 "$@" | tr -d '\r')" inexact
    for engine in forward native; do
        same "$(timeout 120 "$launcher" --engine $engine "$@" | tr -d '\r')" exact
    done
}
