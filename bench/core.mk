# make bench-core [GRIDS="4 14 64"] [JOB=normals MODEL=level]

.PHONY: bench-core

target/bench/loop.o: bench/loop.c bench/peers.h
	mkdir -p $(@D) && $(COMPILE) -O3 -march=native -c $< -o $@
target/bench/opensubdiv.o: bench/opensubdiv.cc bench/peers.h | need-peers
	mkdir -p $(@D) && $(CXX) -Wall -Wextra $(WERROR) -O3 -march=native -c $< -o $@
target/bench/tessellate: $(addprefix bench/,tessellate.c contest.c contest.h models.c models.h) \
		target/bench/loop.o target/bench/opensubdiv.o $(CORE_STATIC)
	$(COMPILE) -Iinclude $(filter-out %.h,$^) -o $@ -losdCPU -lstdc++ -pthread -ldl -lm

bench-core: target/bench/tessellate
	@$< $(if $(JOB)$(MODEL),--job $(or $(JOB),normals) $(or $(MODEL),level)) $(GRIDS)
