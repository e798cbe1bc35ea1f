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
    name && kind == "SOUND" { print "/" name; name = "" }' ctest/conformance/*.c |
    # Past the shim, a list nests one deeper, and has the driver's points where we draw ours at once.
    grep -v 'a_redefined_callee_may_call_itself\|a_surface_draws_the_same_from_a_list')

compared "$bin/lists"
compared "$bin/lists_unseen"
compared "$bin/lists_glx"
compared "$built/fake/whole/uncut"
compared "$built/fake/whole/untouched"
compared "$bin/lists_bypassed" "${with_lists[@]}" | labelled past_the_shim
cases pictures "$bin/pictures" "$library" "$seeds"
