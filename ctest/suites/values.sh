# shellcheck shell=bash
# Seeded scripts in which no evaluation may change a current value.
source ctest/suites/common.sh

# The script pushes, sets a colour in a batch of points, draws a plain batch and pops, all in one list.
has_fault=none
[[ $("$bin/values" --describe) != *" Mesa 22."* ]] || has_fault='(forward|native)/scripts/so_does_seed_7'
compared "$bin/values" | known_failure "$has_fault" "Mesa 22's pop misses a value that a segment has set again"
