# The programs of the suites examples, wasm and windows, and make test-portable.

ON_GL_EVAL := -Iinclude -L$(OUT) -Xlinker -rpath='$$$$ORIGIN/../../release' -lgl_eval -lm
ON_CORE := -Iinclude -L$(CORE_OUT) -Xlinker -rpath='$$$$ORIGIN/../../core' -lgl_eval_core -lm
PORTABLE_CASES := $(addprefix tessellate/,values.c errors.c many.c mesh.c vertices.c mistakes.c \
	segments.c points.c) ../examples/demo/ball_net.c
CORE_CASES := $(PORTABLE_CASES) tessellate/process.c limits/heap.c harness/cases.c

$(call add,tessellate,$(CORE_CASES),$(ON_GL_EVAL))
$(call add,tessellate_core,$(CORE_CASES),$(ON_CORE))
$(call add,tessellate_beside_gl,tessellate/native.c tessellate/mesh.c $(SUITE),\
	$(ON_GL_EVAL) $(ON_EGL))
$(call add,es2_picture,tessellate/es2_picture.c $(SUITE),$(ON_EGL))

$(T)/bin/tessellate $(T)/bin/tessellate_beside_gl: include/gl_eval.h | all
$(T)/bin/tessellate_core: | core
PROGRAMS += $(addprefix target/examples/,column join es2)

ONE_PROCESS := $(addprefix ctest/,$(PORTABLE_CASES) tessellate/one_process.c)

# The stack is as small as a recent Emscripten's own, and is watched.
$(T)/wasm/tessellate.js: $(ONE_PROCESS) ctest/tessellate/wasm.c $(WASM_LIBRARY) $(HEADERS) | emscripten
	@mkdir -p $(@D)
	$(EMCC_COMPILE) $(filter-out %.h,$^) -o $@ -sINITIAL_MEMORY=64MB -sABORTING_MALLOC=0 \
		-sTOTAL_STACK=65536 -sSTACK_OVERFLOW_CHECK=2

$(T)/windows/tessellate.exe: $(ONE_PROCESS) $(WINDOWS_DLL) $(HEADERS)
	@mkdir -p $(@D)
	$(MINGW) -std=gnu11 -Wall -Wextra $(WERROR) -O2 -Iinclude $(ONE_PROCESS) \
		target/windows/gl_eval_core.lib -o $@

.PHONY: portable-programs test-portable
portable-programs: need-portable-mingw emscripten
	@$(MAKE) -s -j2 $(T)/windows/tessellate.exe $(T)/wasm/tessellate.js web

test-portable: portable-programs
	@ctest/run windows wasm
