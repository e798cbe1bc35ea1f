# The programs of the glu suite. Each links GLU statically, and opens the shared one as well.

STATIC_GLU := -l:libGLU.a -l:libstdc++.so.6
$(call add,glu_pictures,glu/pictures.c glu/models.c $(SUITE),$(STATIC_GLU) $(ON_EGL))
$(call add,glu_counter.so,glu/counter.c,$(PLUGIN) -Xlinker -soname=glu_counter.so)
$(call add,glu_faulty.so,glu/faulty.c,$(PLUGIN) -lOpenGL)
$(call add,glu_pieces,$(addprefix glu/,pieces.c callbacks.c models.c) limits/heap.c lists/past.c $(SUITE),\
	$(T)/bin/glu_counter.so -Xlinker -rpath=$(abspath $(T)/bin) $(STATIC_GLU) $(ON_EGL))
$(call add,glu_linked,glu/linked.c glu/models.c $(SUITE),\
	$(T)/bin/glu_counter.so -Xlinker -rpath=$(abspath $(T)/bin) -lGLU $(ON_EGL))
$(T)/bin/glu_pieces $(T)/bin/glu_linked: | $(T)/bin/glu_counter.so $(T)/bin/glu_faulty.so
