# make test-gpu, and target/gpu: a folder with all that it runs, which can be copied to another machine.

$(call add,extensions,gpu/extensions.c $(SUITE),$(ON_EGL))
$(call add,pinholes,gpu/pinholes.c $(patsubst %,../examples/demo/%.c,ball ball_net pinholes) $(SUITE),\
	-DSIDE=1024 -DSTENCIL_BITS=8 $(ON_EGL))
$(T)/bin/pinholes: $(wildcard examples/demo/*.h)

GPU_PROGRAMS := ctest/gpu/test-gpu ctest/gpu/judge.awk $(LAUNCHER) target/bench/frames target/bench/worker-egl \
	$(addprefix $(T)/bin/,company_egl extensions pinholes glu_pictures)
# A machine with a GPU's driver need not have these. The script takes ours only where it finds none.
spare = install -D $$($(CC) -print-file-name=$(2)) target/gpu/spare/$(1)/$(2)

.PHONY: gpu-programs test-gpu
gpu-programs: checker $(GPU_PROGRAMS)
	@rm -rf target/gpu
	@install -Dt target/gpu $(GPU_PROGRAMS) $(OUT)/$(SONAME)
	@install -Dt target/gpu/gl_eval $(CHECKER)
	@$(call spare,glu,libGLU.so.1)
	@$(foreach library,libEGL.so.1 libOpenGL.so.0 libGLdispatch.so.0,$(call spare,glvnd,$(library)) &&) true

test-gpu: need-gl
	@$(MAKE) -s -j2 gpu-programs
	@target/gpu/test-gpu target/gpu-logs
