# The programs of the preloads suite.

$(call add,overlay.so,bystanders/overlay.c,$(PLUGIN))
$(call add,overlay_painter.so,bystanders/overlay.c,$(PLUGIN) -DPAINTER)
$(call add,translator.so,bystanders/translator.c,$(PLUGIN) -Xlinker -soname=libGL.so.1)
$(call add,game_that_links,bystanders/game.c harness/egl.c,$(ON_EGL))
$(call add,game_that_looks_up,bystanders/game.c harness/egl.c,-DLOOKS_UP -lEGL)
