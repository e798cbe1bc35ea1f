# make bench-plugins [COUNTS="100 1000"]

.PHONY: bench-plugins

target/bench/plugin-plain.so: bench/plugins_plugin.c | need-gl
	$(BENCH_LINK) -shared -fPIC
target/bench/plugin-gl.so: bench/plugins_plugin.c | need-gl
	$(BENCH_LINK) -shared -fPIC -DWITH_GL -lOpenGL
target/bench/plugins-host-plain: bench/plugins_host.c
	$(BENCH_LINK) -ldl
target/bench/plugins-host-gl: bench/plugins_host.c ctest/harness/egl.c | need-gl-mesa
	$(BENCH_LINK) -DWITH_GL -ldl -lOpenGL -lEGL

BENCH_PLUGINS := $(addprefix target/bench/,plugin-plain.so plugin-gl.so plugins-host-plain plugins-host-gl)

# The tests build these too, so that they cannot rot.
PROGRAMS += $(BENCH_PLUGINS)

bench-plugins: all $(BENCH_PLUGINS)
	@ctest/on-mesa bench/plugins $(abspath $(LIBRARY)) $(COUNTS)
