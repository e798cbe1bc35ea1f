# shellcheck shell=bash
# WebAssembly: the core's C tests and the porting page's snippet under Node, and the WebGL example
# and the legacy header's teapot in Chromium. The screenshots stay in target/web.
source ctest/suites/common.sh
source ctest/suites/snippets.sh

cases node node "$built/wasm/tessellate.js"

the_library_has_vector_instructions() {
    LC_ALL=C grep -qa '+.simd128' "$root/target/wasm/libgl_eval_core.a"
    # The opcodes of f32x4.mul and f32x4.add.
    (($(LC_ALL=C grep -aoP '\xFD\xE6\x01\xFD\xE4\x01' "$root/target/wasm/libgl_eval_core.a" | wc -l) > 100))
}
check the_library_has_vector_instructions

the_porting_pages_snippet_runs() {
    snippet c '#include' >hill.c
    ln -s "$root/include" "$root/target" .
    snippet sh 'emcc' | grep -v '^make' >commands
    same "$(NODE_PATH=/usr/share/nodejs sh -e commands)" "$SNIPPET_PRINTS"
}
check the_porting_pages_snippet_runs

cd "$scratch" || exit
cases mesa "$bin/legacy_picture"
# Chromium reserves more address space than ctest/run allows.
ulimit -S -d unlimited
HOME=$scratch cases chromium timeout 300 python3 "$root/ctest/tessellate/web_picture.py" \
    "$root/target/web/index.html" "$root/target/web" "$built/wasm/legacy.html" legacy.rgba
