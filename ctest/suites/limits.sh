# shellcheck shell=bash
# Memory stays flat, cost stays linear, and a failed allocation does no damage.
source ctest/suites/common.sh

# Counts only our own: Mesa takes quadratic time to store many small lists, with or without us.
instructions() {
    GALLIUM_NOOP=1 "$launcher" --engine "$1" valgrind -q --tool=callgrind --toggle-collect=work \
        --compress-strings=no --compress-pos=no --callgrind-out-file=profile "$bin/work" "${@:2}"
    awk '/^ob=/ { ours = /libgl_eval/ } /^calls=/ { getline; next } ours && /^[0-9]/ { sum += $2 }
         END { print sum }' profile
}

ten_times_the_work_takes_at_most_twelve_times_the_instructions() {
    local usual large size=300
    # A smaller one costs less than building its indices once, which would hide the growth.
    if [[ $1/$2 == native/mesh ]]; then size=3000; fi
    usual=$(instructions "$1" "$2" $size)
    large=$(instructions "$1" "$2" $((10 * size)))
    echo "$usual, then $large"
    ((large > 4 * usual && large < 12 * usual))
}

for engine in forward native; do
    cases $engine "$launcher" --engine $engine "$bin/growth"
    cases $engine "$launcher" --engine $engine "$bin/starved"
    for kind in mesh curve long_list lists instances; do
        check ten_times_the_work_takes_at_most_twelve_times_the_instructions $engine $kind
    done
done
