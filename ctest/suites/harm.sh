# shellcheck shell=bash
# No program is worse off with us than on the bare driver.
source ctest/suites/common.sh
start_display

for program in harm harm_glx; do
    can_run $program needs g++ && compared "$bin/$program"
done
can_run harm_glx needs g++ && GL_EVAL_HOOK=off compared "$bin/harm_glx" may_share | labelled hook_off
compared "$bin/harm_window_systems"
compared "$bin/harm_loading"
compared "$bin/harm_forks"
compared "$bin/harm_shader_use"
compared "$bin/harm_copy"
compared "$built/fake/whole/unknown"
compared "$bin/harm_plugins" | labelled opened_late
PLUGIN=early compared "$bin/harm_plugins" the_maps the_grid the_mesh the_context hosts_list |
    labelled opened_early
PLUGIN=patched compared "$bin/harm_plugins" | labelled patched
PLUGIN=dlmopen compared "$bin/harm_plugins" the_grid the_mesh | labelled by_dlmopen
