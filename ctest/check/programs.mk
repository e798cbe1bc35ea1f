# What gl-eval --check runs beside the conformance suite, and a library to test it on.

PICTURES := $(T)/check/pictures.o $(HARNESS)

$(HELPERS)/probe-egl: $(T)/check/probe.o $(T)/harness/egl.o
	$(LINK) $(ON_EGL)
$(HELPERS)/probe-glx: $(T)/check/probe.o $(T)/check/window.o
	$(LINK) -lGL -lX11
$(HELPERS)/pictures-egl: $(PICTURES) $(T)/harness/egl.o
	$(LINK) $(ON_EGL)
$(HELPERS)/pictures-glx: $(PICTURES) $(T)/check/window.o
	$(LINK) -lGL -lX11 -lm

$(call add,partial/libGL.so.1,check/partial_gl.c,\
	$(PLUGIN) -Xlinker -soname=libGL.so.1 -Xlinker --no-as-needed -lOpenGL -lGLX)
