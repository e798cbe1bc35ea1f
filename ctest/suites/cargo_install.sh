# shellcheck shell=bash
# cargo install, from a git URL: the launcher carries the library, and unpacks it into a cache.
source ctest/suites/common.sh

git rev-parse HEAD &>/dev/null || { echo "skip cargo_install: this is no git checkout" && exit; }
(cd "$scratch" && "$root/packaging/cargo" install --git "file://$root" --root prefix) || exit
chmod -R a+rX "$scratch"
launcher=$scratch/prefix/bin/gl-eval
unset XDG_CACHE_HOME

# Each test has a home and a temporary folder of its own.
at_home() {
    mkdir home tmp
    export HOME=$PWD/home TMPDIR=$PWD/tmp
    "$@"
}
preloaded() { "$launcher" printenv LD_PRELOAD; }

it_runs_programs_under_both_engines() {
    client "$bin/libOpenGL_and_libEGL"
    has "$("$launcher" --engine native --log info "$bin/libOpenGL_and_libEGL" 2>&1)" "engine native"
    has "$(preloaded)" "$HOME/.cache/gl-eval/"
    has "$(XDG_CACHE_HOME=$PWD/other preloaded)" "$PWD/other/gl-eval/"
    same "$(find home other -mindepth 1 -name 'gl-eval' -perm /077)" ""
}
check at_home it_runs_programs_under_both_engines

launches_at_the_same_time_all_get_a_whole_library() {
    local n
    # shellcheck disable=SC2016
    for n in {1..24}; do "$launcher" sh -c 'cksum <$LD_PRELOAD' &>"run$n" & done
    wait
    same "$(sort -u run*)" "$(cksum <"$(preloaded)")"
    same "$(find "$HOME" -type f)" "$(preloaded)"
}
check at_home launches_at_the_same_time_all_get_a_whole_library

a_whole_file_is_kept_and_a_damaged_one_replaced() {
    local file before
    file=$(preloaded) before=$(stat -c %i "$file")
    same "$(stat -c %i "$(preloaded)")" "$before"
    ln "$file" in_use && truncate -s 1000 "$file"
    same "$("$launcher" "$bin/libOpenGL_and_libEGL" 2>&1)" exact
    same "$(wc -c <in_use)" 1000
}
check at_home a_whole_file_is_kept_and_a_damaged_one_replaced

another_builds_library_is_left_alone() {
    local other=$HOME/.cache/gl-eval/0123456789abcdef/libgl_eval.so.0
    (umask 077 && mkdir -p "${other%/*}" && echo older >"$other")
    same "$("$launcher" "$bin/libOpenGL_and_libEGL" 2>&1)" exact
    same "$(cat "$other")" older
}
check at_home another_builds_library_is_left_alone

a_cache_that_others_can_write_to_is_not_used() {
    mkdir -p home/.cache/gl-eval && chmod 777 home/.cache/gl-eval
    has "$(preloaded)" "$TMPDIR/gl-eval-$(id -u)/"
    chmod 777 tmp/gl-eval-*
    same "$(status_of "$launcher" true 2>said)" 125
    same "$(wc -l <said)" 1
    has "$(cat said)" XDG_CACHE_HOME
}
check at_home a_cache_that_others_can_write_to_is_not_used

a_deleted_cache_does_not_stay_in_the_preload_list() {
    local deleted
    deleted=$(XDG_CACHE_HOME=$PWD/other preloaded)
    rm -r other
    same "$(LD_PRELOAD="$deleted libm.so.6" preloaded)" "$(preloaded):libm.so.6"
    same "$(LD_PRELOAD=$deleted "$launcher" "$bin/libOpenGL_and_libEGL")" exact
}
check at_home a_deleted_cache_does_not_stay_in_the_preload_list

a_noexec_cache_is_passed_over_or_named_as_the_cause() {
    unshare -rm mount -t tmpfs none home || skip "cannot mount a file system"
    # shellcheck disable=SC2016
    local noexec=(unshare -rm sh -c 'mount -t tmpfs -o noexec none "$0" && exec "$@"')
    has "$("${noexec[@]}" home "$launcher" printenv LD_PRELOAD)" "$TMPDIR/"
    same "$(status_of "${noexec[@]}" home "${noexec[@]}" tmp "$launcher" true 2>said)" 125
    same "$(wc -l <said)" 1
    has "$(cat said)" "mounted noexec"
}
check at_home a_noexec_cache_is_passed_over_or_named_as_the_cause

root_leaves_nothing_in_another_users_home() {
    [ "$(id -u)" = 0 ] || skip "needs root"
    chown nobody home
    has "$(preloaded)" "$TMPDIR/"
    same "$(ls -A home)" ""
}
check at_home root_leaves_nothing_in_another_users_home

what_it_lacks_says_how_to_get_it() {
    same "$(status_of "$launcher" --check 2>said)" 125
    same "$(wc -l <said)" 1
    has "$(cat said)" "in a checkout of gl-eval, run \`make checker"
}
check at_home what_it_lacks_says_how_to_get_it

a_32_bit_program_is_told_how_to_get_its_library() {
    [ "$(uname -m)" = x86_64 ] || skip "only x86-64 has a 32-bit library"
    # A 32-bit program, which needs no 32-bit C library to be built. It need not run.
    echo 'void _start(void) {}' | cc -m32 -nostdlib -pie -x c - -o small
    "$launcher" ./small 2>said || true
    has "$(head -n 1 said)" "make install I386=yes"
}
check at_home a_32_bit_program_is_told_how_to_get_its_library
