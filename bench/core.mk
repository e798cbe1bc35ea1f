# make bench-core [GRIDS="4 14 64"] [JOB=normals MODEL=level]
# make bench-core JOB=recipe [MODEL=level] [TOLERANCES="16 4 1"]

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

bench-core: $(addprefix target/bench/,tessellate recipe points)
ifeq ($(JOB),recipe)
	@target/bench/recipe $(or $(MODEL),level) $(TOLERANCES)
else ifneq ($(JOB)$(MODEL),)
	@$< --job $(or $(JOB),normals) $(or $(MODEL),level) $(GRIDS)
else
	@$< $(GRIDS) && target/bench/recipe level $(TOLERANCES) && target/bench/points
endif
