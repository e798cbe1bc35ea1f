# shellcheck shell=bash
# The exact calls that reach a fake libGL, with an evaluator and without.
source ctest/suites/common.sh

cases with_evaluator "$built/fake/whole/sequences"
cases without_evaluator "$built/fake/partial/sequences"
cases workarounds env LD_PRELOAD="$library" "$built/fake/whole/workarounds"
