# The programs of the plugins suite.

# $(call plugin_form,NAME,OPTIONS)
plugin_form = $(call add,plugin_$(1).so,loader/plugin.c,$(PLUGIN) -Xlinker -zrelro $(2))

$(call plugin_form,lazy,-Xlinker -zlazy -lOpenGL)
$(call plugin_form,bound_now,-Xlinker -znow -lOpenGL)
$(call plugin_form,underlinked,-Xlinker -zlazy)
$(call plugin_form,unpatchable_without_crti,-nostartfiles -lOpenGL)
$(call plugin_form,unpatchable_with_own_init,-DOWN_INIT -Xlinker -init=start_plugin -lOpenGL)
$(call plugin_form,with_resolver,-DWITH_RESOLVER -fno-plt -Xlinker -znow -lOpenGL)
$(call plugin_form,unloadable,-DUNLOADABLE -lOpenGL)

$(call add,plugin_host,$(addprefix loader/,any_plugin.c patched.c relocation.c host.c) \
	lists/past.c $(SUITE),-rdynamic $(ON_EGL))
$(call add,run_library,loader/run_library.c)
$(call add,symbol_pages,loader/symbol_pages.c)
$(call add,two_relros,loader/two_relros.c,-fPIE -pie -Xlinker -zrelro -Xlinker -znow -lOpenGL)
$(call add,forks,loader/forks.c harness/egl.c,-rdynamic $(ON_EGL))
$(call add,probe.so,routes/linked.c harness/egl.c,$(PLUGIN) $(ON_EGL))
$(call add,probe_unpatchable.so,routes/linked.c harness/egl.c,$(PLUGIN) -nostartfiles $(ON_EGL))

# The conformance suite as a library.
$(T)/pic/%.o: ctest/%.c $(HEADERS) | need-gl
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -c $< -o $@

PROGRAMS += $(T)/bin/conformance.so
$(T)/bin/conformance.so: $(patsubst $(T)/%,$(T)/pic/%,$(CONFORMANCE) $(T)/harness/egl.o)
	$(LINK) -shared -lGLU $(ON_EGL)
