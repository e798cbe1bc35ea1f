# The examples, make demo and make web.

.PHONY: demo web

COLUMN := $(addprefix examples/demo/,column.c ball.c ball_net.c pinholes.c)

target/examples/column: $(COLUMN) $(wildcard examples/demo/*.h) | need-gl-mesa-demo
	@mkdir -p $(@D)
	$(COMPILE) $(COLUMN) -o $@ -lOpenGL -lEGL -lcairo -lm

target/examples/join: examples/demo/join.c examples/demo/page.h | need-demo
	@mkdir -p $(@D)
	$(COMPILE) $< -o $@ -lcairo

target/examples/es2: examples/es2.c $(CORE_STATIC) | need-gl-mesa-es2
	@mkdir -p $(@D)
	$(COMPILE) -Iinclude $^ -o $@ -lGLESv2 -lEGL -pthread -ldl -lm

target/web/ball.js: examples/web/ball.c examples/demo/ball_net.c $(WASM_LIBRARY) | emscripten
	@mkdir -p $(@D)
	$(EMCC_COMPILE) $^ -o $@

target/web/index.html: examples/web/index.html
	install -Dm644 $< $@

web: target/web/ball.js target/web/index.html
	@echo "Open target/web/index.html in a browser"

# The library by itself and the launcher each get their default engine.
demo: all target/examples/column target/examples/join
	@target/examples/column "Driver alone" target/examples/bare.png
	@env -u GL_EVAL_ENGINE LD_PRELOAD=$(LIBRARY) \
		target/examples/column "LD_PRELOAD (forward)" target/examples/forward.png
	@env -u GL_EVAL_ENGINE $(LAUNCHER) target/examples/column "gl-eval (native)" target/examples/native.png
	@target/examples/join target/demo.png $(patsubst %,target/examples/%.png,bare forward native)
	@echo "Wrote target/demo.png"
