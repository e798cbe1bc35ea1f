# make bench.

.PHONY: bench

target/bench/frames: $(wildcard bench/*.[ch]) ctest/harness/egl.c | need-gl-mesa
	@mkdir -p $(@D)
	$(COMPILE) -DSIDE=512 $(filter %.c,$^) -o $@ -lGLU -lOpenGL -lEGL -lm

bench: all target/bench/frames
	@target/bench/frames $(abspath $(LIBRARY)) $(SCENES)
