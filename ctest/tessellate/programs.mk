# The programs of the suites examples, wasm and windows, and make test-portable.

ON_GL_EVAL := -Iinclude -L$(OUT) -Xlinker -rpath='$$$$ORIGIN/../../release' -lgl_eval -lm
ON_CORE := -Iinclude -L$(CORE_OUT) -Xlinker -rpath='$$$$ORIGIN/../../core' -lgl_eval_core -lm
PORTABLE_CASES := $(addprefix tessellate/,values.c errors.c many.c mesh.c vertices.c mistakes.c \
	segments.c matching.c points.c legacy.c) ../examples/demo/ball_net.c
CORE_CASES := $(PORTABLE_CASES) tessellate/process.c limits/heap.c harness/cases.c

$(call add,tessellate,$(CORE_CASES),$(ON_GL_EVAL))
$(call add,tessellate_core,$(CORE_CASES),$(ON_CORE))
$(call add,tessellate_beside_gl,tessellate/native.c tessellate/mesh.c $(SUITE),\
	$(ON_GL_EVAL) $(ON_EGL))
$(call add,es2_picture,tessellate/es2_picture.c $(SUITE),$(ON_EGL))
$(call add,legacy_picture,tessellate/legacy_picture.c ../examples/legacy/port.c $(SUITE),\
	$(ON_CORE) $(ON_EGL))
$(call add,legacy_beside_gl,tessellate/legacy_beside_gl.c $(SUITE),$(ON_CORE) -lGLU $(ON_EGL))

LEGACY := $(wildcard examples/legacy/*.h)
$(addprefix $(T)/bin/,tessellate tessellate_core legacy_picture legacy_beside_gl): $(LEGACY)
$(T)/bin/tessellate $(T)/bin/tessellate_beside_gl: include/gl_eval.h | all
$(T)/bin/tessellate_core $(T)/bin/legacy_picture $(T)/bin/legacy_beside_gl: | core
PROGRAMS += $(addprefix target/examples/,column join es2)

ONE_PROCESS := $(addprefix ctest/,$(PORTABLE_CASES) tessellate/one_process.c) $(LEGACY)

# The stack is as small as a recent Emscripten's own, and is watched.
$(T)/wasm/tessellate.js: $(ONE_PROCESS) ctest/tessellate/wasm.c $(WASM_LIBRARY) $(HEADERS) | emscripten
	@mkdir -p $(@D)
	$(EMCC_COMPILE) $(filter-out %.h,$^) -o $@ -sINITIAL_MEMORY=64MB -sABORTING_MALLOC=0 \
		-sTOTAL_STACK=65536 -sSTACK_OVERFLOW_CHECK=2

$(T)/wasm/legacy.html: ctest/tessellate/legacy_page.c examples/legacy/port.c $(LEGACY) $(WASM_LIBRARY) | emscripten
	@mkdir -p $(@D)
	$(EMCC_COMPILE) $(filter-out %.h,$^) -o $(@:.html=.js)
	echo '<!doctype html><body><script src="legacy.js"></script>' >$@

$(T)/windows/tessellate.exe: $(ONE_PROCESS) $(WINDOWS_DLL) $(HEADERS)
	@mkdir -p $(@D)
	$(MINGW) $(C_DIALECT) -Wall -Wextra $(WERROR) -O2 -Iinclude $(filter %.c,$^) \
		target/windows/gl_eval_core.lib -o $@

.PHONY: portable-programs test-portable
portable-programs: need-portable-mingw-gl-mesa-es2 emscripten
	@$(MAKE) -s -j2 $(T)/windows/tessellate.exe $(T)/wasm/tessellate.js web \
		$(T)/wasm/legacy.html $(T)/bin/legacy_picture

test-portable: portable-programs
	@ctest/run windows wasm
