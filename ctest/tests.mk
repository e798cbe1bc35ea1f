# The test programs, and make test, test-apps and test-model.

T := target/ctest
HEADERS := $(wildcard ctest/*/*.h)
objects = $(patsubst ctest/%.c,$(T)/%.o,$(1))
HARNESS := $(call objects,$(addprefix ctest/harness/,cases.c observe.c shapes.c))
CONFORMANCE := $(call objects,$(sort $(wildcard ctest/conformance/*.c))) $(HARNESS)
LINK = mkdir -p $(@D) && $(COMPILE) $(filter %.c %.o,$^) -o $@
ON_EGL := -lOpenGL -lEGL -lm

$(T)/%.o: ctest/%.c $(HEADERS) | need-gl
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(HELPERS)/conformance-egl: $(CONFORMANCE) $(T)/harness/egl.o
	$(LINK) -lGLU $(ON_EGL)
$(HELPERS)/conformance-glx: $(CONFORMANCE) $(T)/harness/glx.o
	$(LINK) -lGLU -lGL -lX11 -lm
$(T)/conformance-osmesa: $(CONFORMANCE) $(T)/harness/osmesa.o
	$(LINK) -lOSMesa -lGLU -lm
$(T)/conformance-linked: $(CONFORMANCE) $(T)/harness/egl.o | all
	$(LINK) -L$(OUT) -Wl,-rpath,'$$ORIGIN/../release' -lgl_eval -lGLU $(ON_EGL)
$(T)/model-test: $(call objects,$(wildcard ctest/model/*.c)) $(T)/harness/shapes.o $(T)/harness/egl.o
	$(LINK) $(ON_EGL)
