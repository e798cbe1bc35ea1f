# The programs of the lists suite.

ON_GLX_SUITE := $(subst egl.c,glx.c,$(SUITE))

$(call add,lists,lists/batches.c $(SUITE),$(ON_EGL))
$(call add,lists_unseen,lists/unseen.c $(SUITE),$(ON_EGL))
$(call add,lists_glx,lists/names.c lists/sharing.c lists/past.c $(ON_GLX_SUITE),-lGL -lX11 -lm)
$(call add,pictures,$(addprefix lists/,pictures.c painter.c generate.c perform.c draw.c print.c past.c) \
	harness/observe.c harness/shapes.c harness/egl.c,-DSIDE=64 -fno-builtin $(ON_EGL))

PROGRAMS += $(T)/bin/lists_bypassed
$(T)/bin/lists_bypassed: $(CONFORMANCE) $(call objects,ctest/lists/bypass.c ctest/harm/open.c) \
		$(T)/harness/egl.o | $(T)/bin/steps.so
	$(LINK) $(patsubst %,-Xlinker --wrap=gl%,NewList EndList CallList CallLists) -lGLU $(ON_EGL)
