# The examples, and make demo.

.PHONY: demo

target/examples/%: examples/%.c | need-gl-mesa-demo
	@mkdir -p $(@D)
	$(COMPILE) $< -o $@ -lOpenGL -lEGL -lpng -lm

demo: all target/examples/seams target/examples/side_by_side
	@echo "Without gl-eval:" && target/examples/seams target/examples/without.png
	@echo "With gl-eval:" && $(LAUNCHER) target/examples/seams target/examples/with.png
	@target/examples/side_by_side target/examples/without.png target/examples/with.png target/demo.png
	@echo "Wrote target/demo.png: without on the left, with on the right."
