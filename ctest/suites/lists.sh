# shellcheck shell=bash
# Display lists fail safe. The argument, if any, is the number of seeds for the picture test.
source ctest/suites/common.sh
start_display

seeds=1000
[[ ${1:-} =~ ^[0-9]+$ ]] && seeds=$1

# The conformance cases that the bare driver passes, and that call a list, if only by a helper.
mapfile -t with_lists < <(awk '
    FNR == 1 { calls = "glCallList" }
    /^(TIMED_)?CASE\(/ { split($0, word, /[(), ]+/); helper = ""; name = word[2]; kind = word[3] }
    /^static .*\(/ { helper = $0; name = ""; sub(/\(.*/, "", helper); sub(/.*[ *]/, "", helper) }
    $0 !~ calls { next }
    helper { calls = calls "|" helper; helper = "" }
    name && kind == "SOUND" { print "/" name; name = "" }' ctest/conformance/*.c)

compared "$bin/lists"
compared "$bin/lists_unseen"
compared "$bin/lists_glx"
compared "$built/fake/whole/uncut"
compared "$built/fake/whole/untouched"
compared "$bin/lists_bypassed" "${with_lists[@]}" |
    known_failure '(forward|native)/nesting/a_redefined_callee_may_call_itself' "a fallback nests one list deeper" |
    known_failure '(forward|native)/nurbs/a_surface_draws_the_same_from_a_list' "a fallback has the driver's meshes" |
    labelled past_the_shim

MESA_VERSION=$("$helpers/conformance-egl" --describe | sed -n 's/.* Mesa \([0-9.]*\).*/\1/p') \
    cases pictures "$bin/pictures" "$library" "$seeds"
