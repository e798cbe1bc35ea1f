# shellcheck shell=bash
# Meshes among a program's own drawing change none of it. The argument names a driver.
source ctest/suites/common.sh

if [ "$1" = virgl ]; then
    start_virgl && program=$bin/company_egl
    ((${HARDWARE_STEP:-1} == 1)) || chosen=(seeds_101_)
else
    can_run company needs xvfb || exit 0
    start_display && use_driver "$1" && program=$bin/company
fi
check the_driver_is_the_one_asked_for
for engine in forward native; do
    cases $engine "$launcher" --engine $engine "$program" --expect $engine "${chosen[@]}"
done
