# shellcheck shell=bash
# The tests are able to fail.
source ctest/suites/common.sh

under_forward_a_case_that() {
    "$bin/sample_cases" --expect forward "$1" >said || true
    has "$(cat said)" "$2 sample/$1: "
}
check under_forward_a_case_that fails_a_check skip
for ending in crashes exits hangs; do check under_forward_a_case_that $ending FAIL; done

what_the_specification_allows_is_a_failure_of_the_native_engine() {
    same "$("$bin/sample_cases" is_allowed)" "skip sample/is_allowed: allowed: something"
    same "$(status_of "$bin/sample_cases" --expect native is_allowed)" 1
}
check what_the_specification_allows_is_a_failure_of_the_native_engine

prints_the_right_word_and_exits_with() { same "$(sh -c "echo exact; exit $1" | cat)" exact; }

a_command_that_prints_the_right_word_must_also_succeed() {
    has "$(check prints_the_right_word_and_exits_with 0)" "pass "
    has "$(check prints_the_right_word_and_exits_with 3)" "FAIL prints_the_right_word_and_exits_with/3: status 3"
}
check a_command_that_prints_the_right_word_must_also_succeed
