# The test programs, and make test, test-memory, test-apps and test-model.

T := target/ctest
HEADERS := $(wildcard ctest/*/*.h)
objects = $(patsubst ctest/%.c,$(T)/%.o,$(1))
HARNESS := $(call objects,$(addprefix ctest/harness/,cases.c observe.c shapes.c))
CONFORMANCE := $(call objects,$(sort $(wildcard ctest/conformance/*.c))) $(HARNESS)
# Before glibc 2.34, threads and the loader are libraries of their own.
LINK = mkdir -p $(@D) && $(COMPILE) $(filter %.c %.o,$^) -o $@ -pthread -ldl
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

FAKES := $(T)/fake/whole $(T)/fake/partial
$(T)/fake/partial/%: DEFINES := -DNO_EVALUATOR
$(FAKES:=/libGL.so.1): ctest/fake/libgl.c $(HEADERS)
	$(LINK) $(DEFINES) -shared -fPIC -Wl,-soname,libGL.so.1
$(FAKES:=/sequences): %/sequences: ctest/fake/sequences.c $(T)/harness/cases.o %/libGL.so.1 | all
	$(LINK) $(DEFINES) -L$(OUT) -lgl_eval $*/libGL.so.1 -Wl,-rpath,'$$ORIGIN:$$ORIGIN/../../../release'

# $(call program,NAME,SOURCES IN ctest,OPTIONS)
define program
PROGRAMS += $(T)/bin/$(1)
$(T)/bin/$(1): $(addprefix ctest/,$(2)) $(HEADERS)
	$$(LINK) $(3)
endef
add = $(eval $(call program,$(1),$(2),$(3)))
PLUGIN := -shared -fPIC
SUITE := harness/cases.c harness/observe.c harness/shapes.c harness/egl.c

$(call add,libGL,routes/linked.c harness/glx.c,-lGL -lX11)
$(call add,libOpenGL_and_libGLX,routes/linked.c harness/glx.c,-lOpenGL -lGLX -lX11)
$(call add,libOpenGL_and_libEGL,routes/linked.c harness/egl.c,$(ON_EGL))
$(call add,libOSMesa,routes/linked.c harness/osmesa.c,-lOSMesa)
$(call add,GLU,routes/glu.c harness/egl.c,-lGLU $(ON_EGL))
$(call add,glXGetProcAddress,routes/looked_up.c harness/glx.c,-lGLX -lX11)
$(call add,glXGetProcAddressARB,routes/looked_up.c harness/glx.c,\
	'-DLOOK_UP(name)=glXGetProcAddressARB((GLubyte *)name)' -lGL -lX11)
$(call add,eglGetProcAddress,routes/looked_up.c harness/egl.c,-lEGL)
$(call add,OSMesaGetProcAddress,routes/looked_up.c harness/osmesa.c,-lOSMesa)
$(call add,opened,routes/opened.c)
$(call add,plugin.so,routes/linked.c harness/glx.c,$(PLUGIN) -lGL -lX11)
$(call add,SDL2,routes/sdl2.c,-lSDL2)
$(call add,GLFW,routes/glfw.c,-lglfw)
$(call add,freeglut,routes/freeglut.c,-lglut)
$(call add,GLEW,routes/glew.c harness/glx.c,-lGLEW -lGL -lX11)
$(call add,epoxy_on_GLX,routes/linked.c harness/glx.c,-include epoxy/glx.h -lepoxy -lX11)
$(call add,epoxy_on_EGL,routes/linked.c harness/egl.c,-include epoxy/egl.h -lepoxy)

$(call add,adoption,bystanders/adoption.c $(SUITE),$(ON_EGL))
$(call add,process,bystanders/process.c $(SUITE),$(ON_EGL))
$(call add,mistakes,bystanders/mistakes.c harness/egl.c,$(ON_EGL))
$(call add,host,bystanders/host.c)
$(call add,unload,bystanders/unload.c)
$(call add,allocator.so,bystanders/allocator.c,$(PLUGIN))

# Four libraries, the last of which only the others' RPATH leads to.
NEIGHBOURS := $(addprefix $(T)/loader/,libneighbour1.so libneighbour2.so libneighbour3.so \
	private/libneighbour4.so)
$(NEIGHBOURS): ctest/bystanders/neighbour.c
	$(LINK) $(PLUGIN) -DNUMBER=$(patsubst libneighbour%.so,%,$(@F)) -fno-optimize-sibling-calls \
		-Wl,-soname,$(@F),-rpath,'$$ORIGIN/private'
PROGRAMS += $(T)/loader/loader
$(T)/loader/loader: ctest/bystanders/loader.c $(NEIGHBOURS)
	$(LINK) -Wl,--no-as-needed,-rpath,'$$ORIGIN' $(wordlist 1,2,$(NEIGHBOURS))

$(T)/fake/whole/guest: ctest/bystanders/guest.c $(T)/fake/whole/libGL.so.1
	$(LINK) $(@D)/libGL.so.1 -Wl,-rpath,'$$ORIGIN'

# The rules above build these against musl too, given another compiler and another folder.
.PHONY: musl-programs
musl-programs:
	$(MAKE) CC='musl-gcc -idirafter /usr/include' T=target/musl \
		$(addprefix target/musl/,loader/loader bin/host fake/whole/guest)

$(call add,growth,limits/growth.c limits/heap.c $(SUITE),$(ON_EGL))
$(call add,starved,limits/starved.c limits/heap.c $(SUITE),$(ON_EGL))
$(call add,work,limits/work.c harness/egl.c,$(ON_EGL))
$(call add,overrun,limits/overrun.c harness/osmesa.c,-lOSMesa)

include $(wildcard ctest/*/programs.mk)

# Debian 12 has Mesa 25 among its backports, and Debian 13 has it as its own.
MESA25 = $(addsuffix $(if $(shell grep -s ^12 /etc/debian_version),/backports),\
	libegl-mesa0 libglx-mesa0 libgbm1 mesa-libgallium libosmesa6)
target/mesa25/lib: | need-mesa
	ctest/unpack $(@D) $$(dpkg --print-architecture) $(MESA25)
	ln -s usr/lib/$$($(CC) -print-multiarch) $@

.PHONY: test test-programs test-drivers test-memory test-apps test-model test-arm test-package test-debian

# What cannot be built without a package that only some tests need. Their suites skip them.
BUILT_WITH.libosmesa6-dev := $(T)/conformance-osmesa $(addprefix $(T)/bin/,libOSMesa OSMesaGetProcAddress overrun)
BUILT_WITH.g++ := $(T)/bin/harm $(T)/bin/harm_glx
BUILT_WITH.freeglut3-dev := $(T)/bin/freeglut
BUILT_WITH.libsdl2-dev := $(T)/bin/SDL2
BUILT_WITH.libglfw3-dev := $(T)/bin/GLFW
BUILT_WITH.libglew-dev := $(T)/bin/GLEW
BUILT_WITH.libepoxy-dev := $(T)/bin/epoxy_on_GLX $(T)/bin/epoxy_on_EGL
BUILT_WITH.libglvnd-core-dev := $(T)/bin/libEGL_other.so
BUILT_WITH.musl-tools := musl-programs
BUILT_WITH.libcairo2-dev := target/examples/column target/examples/join
BUILT_WITH.fonts-dejavu-core := $(BUILT_WITH.libcairo2-dev)
BUILT_WITH.libgles-dev := target/examples/es2 $(T)/bin/legacy_picture

TEST_PROGRAMS := checker musl-programs $(PROGRAMS) $(FAKES:=/sequences) $(T)/model-test \
	$(T)/conformance-osmesa $(T)/conformance-linked $(T)/unit.built

test-programs: need-gl-mesa want-test-demo-es2
	@$(MAKE) -s -j2 $(filter-out $(foreach package,$(call lacking,test demo es2),$(BUILT_WITH.$(package))),\
		$(TEST_PROGRAMS))

$(T)/unit.built: $(RUST)
	MAKEFLAGS= $(CARGO) test --locked --target-dir target --no-run
	@mkdir -p $(@D) && touch $@

# The debug build takes seconds, where the release build's last step takes most of a minute.
.PHONY: quick
quick: lint-rust need-gl-mesa
	@$(MAKE) -s -j2 target/debug/libgl_eval.so $(HELPERS)/conformance-egl
	@ctest/run conformance:debug unit

# In each list of suites, the slowest come first.
SUITES ?= launcher plugins lists install conformance:glx conformance:egl harm examples model:40 glu values unit \
	company:llvmpipe routes bystanders preloads debug needs settings sequences interface musl harness

test: test-programs
	@ctest/run $(SUITES)

test-drivers: test-programs need-zink
	@$(MAKE) -s -j2 gpu-programs
	@ctest/run gpu other_driver $(addprefix conformance:,glthread_on_zink zink softpipe glthread osmesa linked) \
		company:glthread_on_zink $(addprefix mesa25+,lists harm glu values model:40 company:glthread_on_zink company:llvmpipe) \
		$(addprefix mesa25+conformance:,zink softpipe glthread glx egl osmesa)

test-memory: test-programs need-valgrind
	@ctest/run limits valgrind:native valgrind:forward

test-package: need-gl-mesa-deb-lintian want-test
	@$(MAKE) -s -j2 checker core $(T)/bin/libOpenGL_and_libEGL
	@ctest/run package cargo_install crate

test-debian: | need-debian
	ctest/bare-debian $(or $(DEBIAN),stable)

# Enough for a million calls on each engine.
SEEDS ?= 1250

test-model: all $(T)/model-test | need-gl-mesa
	@ctest/run model:$(SEEDS)
	@cat $(T)/logs/model:$(SEEDS).log

$(T)/snapshot.so: ctest/apps/snapshot.c
	$(LINK) $(PLUGIN) -lGL -lEGL

test-apps: need-gl-mesa-zink-apps-i386-i386gl
	@$(MAKE) -s -j2 checker $(LIBRARY32) $(T)/snapshot.so $(T)/inject.so $(T)/bin/libOpenGL_and_libEGL
	@ctest/run piglit i386 programs languages \
		$(foreach mesa,piglit_meshes mesa25+piglit_meshes,$(mesa):llvmpipe $(mesa):glthread_on_zink)

# The rules above build the ARM programs too, given another compiler and another folder.
# The Rust tests share the release build's crates, and the shim's own are not optimised. That saves minutes.
ARM := arm64 armhf
ARM_PROGRAMS := conformance-egl loader/loader $(addprefix bin/,libGL libOpenGL_and_libEGL libOSMesa \
	GLU glXGetProcAddress eglGetProcAddress OSMesaGetProcAddress opened plugin.so \
	run_library probe.so submissions)

shim-programs-for-%:
	$(MAKE) $(call cross_library,$*)
	$(MAKE) CC=$(CC.$*) T=target/$* HELPERS=target/$* $(addprefix target/$*/,$(ARM_PROGRAMS))
	ln -sfr $(call cross_library,$*) target/$*

programs-for-%: shim-programs-for-%
	$(call cross_cargo,$*,test --release --package gl-eval-core --package gl-eval-core-c --lib \
		--config profile.release.package.gl-eval.opt-level=0 \
		--no-run --message-format json-render-diagnostics) >target/$*/built
	sed -n 's/.*"executable":"\([^"]*\)".*/\1/p' target/$*/built >target/$*/unit-programs

.PHONY: arm-programs
arm-programs: need-gl-qemu-arm64-arm64gl-armhf-armhfgl
	@$(MAKE) -s -j2 $(ARM:%=programs-for-%)

test-arm: arm-programs
	@ctest/run $(ARM:%=arm:%)

# HARDWARE_STEP=N runs every Nth conformance case on each driver, and a quarter of the company scripts.
.PHONY: test-hardware
test-hardware: test-programs need-virgl-qemu-arm64-arm64gl
	@$(MAKE) -s -j2 shim-programs-for-arm64 mocks
	@$(MAKE) -s -j2 arm-mocks
	@ctest/run $(addprefix hardware:,v3d vc4 panfrost) mesa25+conformance:virgl mesa25+company:virgl \
		$(addprefix hardware:,radeonsi iris crocus r600 r300 nouveau)

# All that the tests build for other processors and systems.
.PHONY: cross-programs
cross-programs: $(LIBRARY32) arm-programs portable-programs
