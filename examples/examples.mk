# The examples, and make demo.

.PHONY: demo

COLUMN := $(addprefix examples/demo/,column.c ball.c pinholes.c)

target/examples/column: $(COLUMN) $(wildcard examples/demo/*.h) | need-gl-mesa-demo
	@mkdir -p $(@D)
	$(COMPILE) $(COLUMN) -o $@ -lOpenGL -lEGL -lcairo -lm

target/examples/join: examples/demo/join.c examples/demo/page.h | need-demo
	@mkdir -p $(@D)
	$(COMPILE) $< -o $@ -lcairo

target/examples/es2: examples/es2.c include/gl_eval.h | all need-gl-mesa-es2
	@mkdir -p $(@D)
	$(COMPILE) -Iinclude $< -o $@ -lGLESv2 -lEGL -L$(OUT) -Wl,-rpath,'$$ORIGIN/../release' -lgl_eval

demo: all target/examples/column target/examples/join
	@target/examples/column "Driver alone" target/examples/bare.png
	@for engine in forward native; do $(LAUNCHER) --engine $$engine \
		target/examples/column "gl-eval, $$engine" target/examples/$$engine.png || exit; done
	@target/examples/join target/demo.png $(patsubst %,target/examples/%.png,bare forward native)
	@echo "Wrote target/demo.png"
