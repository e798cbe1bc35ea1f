# make bench [SCENES="strips curves"] [TABLES="iris r600 llvmpipe"] [BASELINE=OTHER/libgl_eval.so]
# make bench-alone SCENE=strips [TABLE=iris] [CONTENDER=native] [FRAMES=1000] [UNDER="perf record"]

.PHONY: bench bench-alone osmesa-worker

BENCH := mocks target/bench/frames target/bench/worker-egl osmesa-worker
PROGRAMS += target/bench/frames target/bench/worker-egl
BENCH_SCENES := $(wildcard bench/*scenes.[ch])
BENCH_LINK = mkdir -p $(@D) && $(COMPILE) -DSIDE=512 $(filter %.c,$^) -o $@

target/bench/frames: bench/frames.c $(BENCH_SCENES) | need-gl-mesa
	$(BENCH_LINK) -lGLU -lOpenGL -lm
target/bench/worker-egl: bench/worker.c $(BENCH_SCENES) ctest/harness/egl.c | need-gl-mesa
	$(BENCH_LINK) -lGLU -lOpenGL -lEGL -lm
target/bench/worker-osmesa: bench/worker.c $(BENCH_SCENES) ctest/harness/osmesa.c | need-gl
	$(BENCH_LINK) -lOSMesa -lGLU -lm

# Where the system has no OSMesa, its scene is left out.
osmesa-worker: want-bench
	@$(if $(call lacking,bench),:,$(MAKE) -s target/bench/worker-osmesa)

# The core's table is left out when scenes or tables are named.
bench: all $(BENCH) target/bench/tessellate
	@target/bench/frames $(abspath $(LIBRARY)) $(TABLES) $(SCENES)
	@$(if $(TABLES)$(SCENES),,echo && target/bench/tessellate $(GRIDS))

bench-alone: all $(BENCH)
	@$(UNDER) target/bench/frames $(abspath $(LIBRARY)) --alone $(or $(TABLE),iris) \
		$(or $(SCENE),grid14) $(or $(CONTENDER),native) $(or $(FRAMES),1000)

include bench/core.mk bench/plugins.mk
