# shellcheck shell=bash
# Random sequences against the model, with this many seeds on each engine.
source ctest/suites/common.sh
export LP_NUM_THREADS=0

cases forward "$launcher" --engine forward "$built/model-test" forward 1 "$1" >"$scratch/forward" &
cases native "$launcher" --engine native "$built/model-test" native $(($1 + 1)) "$1"
wait $! && cat "$scratch/forward"

the_model_catches_the_bare_driver_and_shrinks_the_case() {
    "$built/model-test" forward 1 5 >found && false
    grep -E '^FAIL seed_[0-9]+: .*, in [0-9]{1,2} calls$' found
}
check the_model_catches_the_bare_driver_and_shrinks_the_case
