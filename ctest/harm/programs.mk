# The programs of the harm suite.

UNWINDING := harm/cancellation.c harm/abandon.c lists/past.c
UNWINDING_OPTIONS := -fexceptions -Xlinker --wrap=tear_down -lstdc++

# Without crti.o the shim cannot patch it, and so RTLD_DEEPBIND takes its calls past the shim.
$(call add,steps.so,harm/steps.c,$(PLUGIN) -nostartfiles $(ON_EGL))
$(call add,patched_steps.so,harm/steps.c,$(PLUGIN) $(ON_EGL))
$(call add,waiting.so,harm/waiting.c,$(PLUGIN))
$(call add,harm,$(addprefix harm/,pipelines.c borrowed.c unwinding.c) $(UNWINDING) $(SUITE),\
	$(UNWINDING_OPTIONS) $(ON_EGL))
$(call add,harm_loading,harm/loading.c lists/past.c $(SUITE),\
	-Xlinker --export-dynamic-symbol=while_loading $(ON_EGL))
$(call add,harm_forks,harm/forks.c lists/past.c $(SUITE),\
	-Xlinker --export-dynamic-symbol=dladdr $(ON_EGL))
$(call add,harm_glx,harm/glx.c $(UNWINDING) $(subst egl.c,glx.c,$(SUITE)),\
	$(UNWINDING_OPTIONS) -lGL -lX11 -lm)
$(call add,other_vendor.so,harm/other_vendor.c,$(PLUGIN) -Xlinker -soname=other_vendor.so -lEGL)
$(call add,harm_window_systems,harm/window_systems.c lists/past.c $(SUITE),\
	$(T)/bin/other_vendor.so -Xlinker -rpath=$(abspath $(T)/bin) $(ON_EGL) -lGLX)
$(call add,copier.so,harm/copier.c,$(PLUGIN) -Xlinker -soname=copier.so $(ON_EGL))
$(call add,harm_shader_use,harm/shader_use.c $(SUITE),$(ON_EGL))
$(call add,harm_copy,harm/shader_use.c $(SUITE),\
	-DWITH_COPY $(T)/bin/copier.so -Xlinker -rpath=$(abspath $(T)/bin) $(ON_EGL))
$(call add,harm_plugins,harm/plugins.c harm/steps.c harm/open.c $(SUITE),$(ON_EGL))

$(T)/bin/harm $(T)/bin/harm_glx: $(T)/harm/escape.o
$(T)/bin/harm_window_systems: | $(T)/bin/other_vendor.so
$(T)/bin/harm_loading: | $(T)/bin/waiting.so
$(T)/bin/harm_shader_use $(T)/bin/harm_copy: | $(T)/bin/copier.so
$(T)/bin/harm_plugins: | $(T)/bin/steps.so $(T)/bin/patched_steps.so

$(T)/harm/escape.o: ctest/harm/escape.cc ctest/harm/escape.h
	@mkdir -p $(@D)
	$(CXX) -Wall -Wextra $(WERROR) $(CFLAGS) -c $< -o $@

# For the debug suite. Built together with the Rust tests, it shares all other crates with them.
PROGRAMS += target/debug/libgl_eval.so
target/debug/libgl_eval.so: $(T)/unit.built
	MAKEFLAGS= $(CARGO) build --locked --profile test --lib --tests --target-dir target
	@touch $@
