# make bench-core [GRIDS="4 14 64"] [JOB=normals MODEL=level]
# make bench-core JOB=recipe [MODEL=level] [TOLERANCES="16 4 1"]
# make bench-core JOB=points, or JOB=legacy

.PHONY: bench-core

target/bench/loop.o: bench/loop.c bench/peers.h
	mkdir -p $(@D) && $(COMPILE) -O3 -march=native -c $< -o $@
target/bench/opensubdiv.o: bench/opensubdiv.cc bench/peers.h | need-peers
	mkdir -p $(@D) && $(CXX) -Wall -Wextra $(WERROR) -O3 -march=native -c $< -o $@
CORE_BENCH := $(addprefix bench/,contest.c contest.h models.c models.h) target/bench/loop.o
target/bench/tessellate: bench/tessellate.c $(CORE_BENCH) target/bench/opensubdiv.o $(CORE_STATIC)
	$(COMPILE) -Iinclude $(filter-out %.h,$^) -o $@ -losdCPU -lstdc++ -pthread -ldl -lm
target/bench/recipe target/bench/points: target/bench/%: bench/%.c $(CORE_BENCH) $(CORE_STATIC)
	$(COMPILE) -Iinclude $(filter-out %.h,$^) -o $@ -pthread -ldl -lm
target/bench/legacy: bench/legacy.c ctest/harness/egl.c examples/legacy/legacy_eval.h $(CORE_BENCH) \
		$(CORE_STATIC) | need-gl-mesa
	$(COMPILE) -Iinclude $(filter-out %.h,$^) -o $@ -lOpenGL -lEGL -pthread -ldl -lm

bench-core: $(addprefix target/bench/,tessellate recipe points legacy)
ifeq ($(JOB),recipe)
	@target/bench/recipe $(or $(MODEL),level) $(TOLERANCES)
else ifneq ($(filter points legacy,$(JOB)),)
	@target/bench/$(JOB)
else ifneq ($(JOB)$(MODEL),)
	@$< --job $(or $(JOB),normals) $(or $(MODEL),level) $(GRIDS)
else
	@$< $(GRIDS) && target/bench/recipe level $(TOLERANCES) && target/bench/points && target/bench/legacy
endif
