# shellcheck shell=bash
# One rule for every library, however it is linked and opened.
source ctest/suites/common.sh
start_display

run_library=$bin/run_library

# conformance LABEL STEP...: the whole conformance suite, as a library that run_library opens.
conformance() {
    local engine
    for engine in forward native; do
        cases "$1/$engine" "$launcher" --engine $engine "$run_library" "${@:2}" -- --expect $engine
    done
}
conformance as_a_plugin "$bin/conformance.so"
conformance after_an_unrelated_deepbind --deepbind libbz2.so.1.0 "$bin/conformance.so"
cases deepbound/native "$launcher" --engine native "$run_library" --deepbind "$bin/conformance.so" \
    -- --expect native

# plugins FORM NAME...: those cases of plugin_host, with and without RTLD_DEEPBIND.
plugins() {
    PLUGIN=$1 compared "$bin/plugin_host" "${@:2}" | labelled "$1"
    PLUGIN=$1 DEEPBIND=yes compared "$bin/plugin_host" "${@:2}" | labelled "$1/deepbound"
}
plugins lazy
plugins bound_now any_plugin/ patched/
plugins underlinked patched/
plugins unpatchable_without_crti any_plugin/
plugins unpatchable_with_own_init any_plugin/its_constructor

# sample MACRO OUTPUT OPTION...: builds one part of samples.c.
sample() { cc -Wall -Wextra -Werror "-D$1" "$root/ctest/loader/samples.c" -o "$2" "${@:3}" -ldl; }
sample_library() { sample "$1" "$2" -shared -fPIC "${@:3}"; }

# unchanged COMMAND...: it succeeds and prints the same with us.
unchanged() {
    "$@" >bare
    LD_PRELOAD=$library "$@" 2>&1 | diff bare -
}

a_deepbound_plugin_is_served_in_silence() {
    client "$run_library" --deepbind "$bin/probe.so" --
    same "$("$launcher" --engine native "$run_library" --deepbind "$bin/probe.so" -- 2>&1)" exact
}
check a_deepbound_plugin_is_served_in_silence

an_unrelated_deepbound_library_leaves_no_trace() {
    same "$("$launcher" --engine native "$run_library" --deepbind libbz2.so.1.0 \
        "$bin/probe_unpatchable.so" -- 2>&1)" exact
}
check an_unrelated_deepbound_library_leaves_no_trace

the_user_is_told_once_if_a_named_engine_cannot_be_served() {
    local command=("$run_library" --deepbind "$bin/probe_unpatchable.so" "$bin/probe.so" --)
    same "$(LD_PRELOAD=$library "${command[@]}" 2>&1)" exact
    # The launcher always names one.
    "$launcher" "${command[@]}" 2>said
    same "$(wc -l <said)" 1
    has "$(cat said)" "RTLD_DEEPBIND"
    has "$(LD_PRELOAD=$library GL_EVAL_LOG=info "${command[@]}" 2>&1)" "RTLD_DEEPBIND"
}
check the_user_is_told_once_if_a_named_engine_cannot_be_served

with_the_hook_off_nothing_is_patched() {
    same "$("$launcher" --hook off "$run_library" --deepbind "$bin/probe.so" --)" inexact
}
check with_the_hook_off_nothing_is_patched

settings_may_be_made_after_a_plugin_is_opened() {
    has "$("$launcher" --engine forward "$run_library" "$bin/conformance.so" --set GL_EVAL_ENGINE=native \
        --set GL_EVAL_LOG=info -- --describe 2>&1)" "engine native"
}
check settings_may_be_made_after_a_plugin_is_opened

a_linked_address_is_the_one_that_dlsym_gives_in() {
    case $1 in
    a_plugin) sample_library COMPARES_ADDRESSES compare.so -lOpenGL ;;
    a_program) sample COMPARES_ADDRESSES compare -fPIE -pie -lOpenGL ;;
    a_program_at_a_fixed_address) sample COMPARES_ADDRESSES compare -fno-PIE -no-pie -lOpenGL ;;
    esac
    if [ -e compare ]; then unchanged ./compare; else unchanged "$run_library" ./compare.so --; fi
}
for place in a_plugin a_program a_program_at_a_fixed_address; do
    check a_linked_address_is_the_one_that_dlsym_gives_in $place
done

a_deepbound_plugin_keeps_its_private_gl() {
    sample_library PRIVATE_GL libprivate.so
    sample_library CALLS_ENABLE plugin.so ./libprivate.so "-Wl,-z,$1"
    unchanged "$run_library" libOpenGL.so.0 --deepbind ./plugin.so --
    same "$(cat bare)" "private glEnable(7)"
}
check a_deepbound_plugin_keeps_its_private_gl lazy
check a_deepbound_plugin_keeps_its_private_gl now

what_a_gl_library_opens_with_deepbind_keeps_its_own_gl() {
    sample_library PRIVATE_GL libprivate.so
    sample_library DRAWS_A_RECTANGLE libdriver.so ./libprivate.so -Wl,-z,lazy
    sample_library TRANSLATOR libtranslator.so
    same "$(LD_PRELOAD=./libtranslator.so "$run_library" ./libtranslator.so --)" "private 0"
    same "$(LD_PRELOAD="$library ./libtranslator.so" "$run_library" ./libtranslator.so --)" "private 0"
}
check what_a_gl_library_opens_with_deepbind_keeps_its_own_gl

# The plugin links libOSMesa, and brings a library that links libOpenGL. The loader binds both to OSMesa.
a_dependency_is_bound_in_the_scope_of_its_plugin() {
    needs libosmesa6-dev
    sample_library DRAWS_A_RECTANGLE librectangle.so -lOpenGL -Wl,-z,lazy
    sample_library USES_THAT_LIBRARY plugin.so "$root/ctest/harness/osmesa.c" ./librectangle.so -lOSMesa
    unchanged "$run_library" ./plugin.so --
    same "$(cat bare)" 255
}
check a_dependency_is_bound_in_the_scope_of_its_plugin

# Mesa's GLX driver then has its own GL functions in the global scope.
a_plugin_is_served_after_another_has_started_glx() {
    needs xvfb
    sample_library STARTS_GLX first.so "$root/ctest/harness/glx.c" -lGL -lX11
    cc -shared -fPIC -DCOMPILES_POINTS -DHAS_CONTEXT "$root/ctest/loader/linkage.c" -o second.so -lGL "-Wl,-z,$1"
    client "$run_library" ./first.so "${@:2}" ./second.so --
}
for binding in lazy now; do
    check a_plugin_is_served_after_another_has_started_glx $binding
    check a_plugin_is_served_after_another_has_started_glx $binding --deepbind
done

a_function_that_only_looks_like_gl_gets_no_thunk() {
    sample_library HAS_NAMESAKE libnamesake.so
    sample_library CALLS_NAMESAKE plugin.so ./libnamesake.so
    unchanged "$run_library" ./plugin.so --
    same "$(cat bare)" 66
}
check a_function_that_only_looks_like_gl_gets_no_thunk

another_dlopen_hook_does_not_hide_deepbind() {
    sample_library LAZY_DLOPEN_HOOK hook.so
    same "$(LD_PRELOAD="$library ./hook.so" "$run_library" --deepbind "$bin/probe.so" --)" exact
}
check another_dlopen_hook_does_not_hide_deepbind

another_gmon_start_is_still_called() {
    sample_library PROFILER profiler.so
    local command=("$bin/host" scan libbz2.so.1.0) alone
    alone=$(LD_PRELOAD=./profiler.so "${command[@]}" | wc -l)
    # The profiler, the program and libbz2; with us also our own library, and perhaps libm.
    ((alone >= 3))
    (($(LD_PRELOAD="$library ./profiler.so" "${command[@]}" | wc -l) > alone))
}
check another_gmon_start_is_still_called

# Such a program exports its own __gmon_start__, and so no late library can be patched.
a_program_built_for_gprof_is_profiled_and_served() {
    cc -pg -rdynamic "$root/ctest/loader/run_library.c" -o profiled -ldl
    same "$("$launcher" ./profiled "$bin/probe.so" --)" exact
    [ -s gmon.out ]
    has "$("$launcher" --engine native ./profiled --deepbind "$bin/conformance.so" "$bin/probe.so" -- 2>&1)" \
        RTLD_DEEPBIND
}
check a_program_built_for_gprof_is_profiled_and_served

a_library_may_wrap_the_c_librarys_functions() {
    sample_library WRAPS_LIBC wrapper.so
    sample COMPARES_ADDRESSES compare -lOpenGL -Wl,-z,now
    LD_PRELOAD=./wrapper.so ./compare
    LD_PRELOAD="$library ./wrapper.so" ./compare
    LD_PRELOAD="./wrapper.so $library" ./compare
}
check a_library_may_wrap_the_c_librarys_functions

# libOpenGL is opened first, so that the plugin comes alone and its local scope is known.
a_lazy_plugin_keeps_a_definition_that_comes_before_ours() {
    sample_library PRIVATE_GL libprivate.so
    sample_library CALLS_ENABLE plugin.so -lOpenGL -Wl,-z,lazy
    sample_library LAZY_DLOPEN_HOOK has_way_to_gl.so
    same "$(LD_PRELOAD="./libprivate.so $library" "$run_library" libOpenGL.so.0 \
        --deepbind ./has_way_to_gl.so ./plugin.so --)" "private glEnable(7)"
}
check a_lazy_plugin_keeps_a_definition_that_comes_before_ours

a_deepbound_open_that_loads_nothing_leaves_no_trace() {
    same "$("$launcher" --engine native "$run_library" libbz2.so.1.0 --deepbind libbz2.so.1.0 \
        "$bin/probe_unpatchable.so" -- 2>&1)" exact
}
check a_deepbound_open_that_loads_nothing_leaves_no_trace

compile() { cc -Wall -Wextra -Werror "$@"; }
served() { client "$@"; }
source ctest/loader/linkage.sh
[ "$(uname -m)" != x86_64 ] || check a_plugin_may_have_text_relocations -mcmodel=large

# wrapping NAME...: prints those functions that a library after ours cannot wrap.
wrapping() {
    local name
    sample COMPARES_ADDRESSES compare -lOpenGL -Wl,-z,now
    for name; do
        compile -shared -fPIC "-DWRAPPED=$name" "$root/ctest/loader/wrapper.c" -o wrapper.so -ldl
        # The loader, or a constructor of GL's, may call the function too soon even without us.
        LD_PRELOAD=./wrapper.so ./compare || continue
        LD_PRELOAD="$library ./wrapper.so" ./compare || echo "$name"
    done
}

a_library_after_ours_may_wrap_any_function() {
    local names
    mapfile -t names < <(nm -D --undefined-only "$library" | sed 's/.* //; s/@.*//' |
        grep -vxE 'environ|_r_debug|__libc_single_threaded|dlvsym')
    has "${names[*]}" dl_iterate_phdr
    wrapping "${names[@]}" gnu_get_libc_version >crashes
    same "$(cat crashes)" ""
}
check a_library_after_ours_may_wrap_any_function

a_library_after_ours_may_wrap_dlvsym() {
    wrapping dlvsym >crashes
    same "$(cat crashes)" ""
}
check a_library_after_ours_may_wrap_dlvsym |
    known_failure a_library_after_ours_may_wrap_dlvsym "our dlsym calls it to find the real one"

a_library_before_ours_may_wrap() {
    compile -shared -fPIC "-DWRAPPED=$1" "$root/ctest/loader/wrapper.c" -o wrapper.so -ldl
    LD_PRELOAD="./wrapper.so $library" /bin/true
}
check a_library_before_ours_may_wrap gnu_get_libc_version
check a_library_before_ours_may_wrap __tls_get_addr

an_import_is_patched_in_the_first_of_two_relro_segments() {
    "$bin/two_relros" >copy && chmod +x copy
    same "$(readelf -l copy | grep -c GNU_RELRO)" 2
    has "$(./copy run)" libOpenGL
    same "$(LD_PRELOAD=$library ./copy run)" "$library"
}
check an_import_is_patched_in_the_first_of_two_relro_segments

a_gl_library_may_have_only_the_older_hash_table() {
    sample_library PRIVATE_GL libprivate.so -Wl,--hash-style=sysv
    sample_library CALLS_ENABLE plugin.so
    same "$(LD_PRELOAD="$library ./libprivate.so" "$run_library" ./plugin.so --)" "private glEnable(7)"
}
check a_gl_library_may_have_only_the_older_hash_table

# To bind a lazy import of a plugin's dependency, we look for its name in every library.
such_a_table_is_not_searched_from_end_to_end() {
    local read all
    seq -f '.comm symbol%.0f, 1' 60000 | cc -shared -Wl,--hash-style=sysv,-z,noexecstack -x assembler - -o large.so
    sample_library DRAWS_A_RECTANGLE plugin.so -lOpenGL -Wl,-z,lazy
    sample_library CALLS_NAMESAKE root.so -Wl,--no-as-needed ./plugin.so
    LD_PRELOAD=$library "$bin/symbol_pages" ./large.so ./root.so >pages
    read -r read all <pages
    echo "$read of $all pages"
    ((read < all / 4))
}
check such_a_table_is_not_searched_from_end_to_end

a_child_may_load_libraries_if_it_was_forked_while_we_patched_one() {
    LD_PRELOAD=$library "$bin/forks" while_loading "$bin/probe.so"
}
check a_child_may_load_libraries_if_it_was_forked_while_we_patched_one

fork_handlers_may_load_libraries_and_call_gl() {
    "$bin/forks" in_handlers
    LD_PRELOAD=$library "$bin/forks" in_handlers
}
check fork_handlers_may_load_libraries_and_call_gl
