# shellcheck shell=bash
# GLU's NURBS, which the native engine draws in one piece.
source ctest/suites/common.sh

compared "$bin/glu_pictures"
cases bare "$bin/glu_pieces" --expect bare
for program in glu_pieces glu_linked; do cases native "$launcher" --engine native "$bin/$program" --expect native; done
