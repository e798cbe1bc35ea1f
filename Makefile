# make            the library and the launcher, in target/release
# make demo       draws a surface without and with gl-eval
# make test       see docs/testing.md, also for test-memory, test-apps and test-model
# make bench      see docs/performance.md
# make install    see docs/install.md, also for uninstall and deb
# make lint       the formatter and the linters
# make header     writes include/gl_eval.h afresh
#
# A target installs the Debian packages that it lacks, unless INSTALL_PACKAGES=no.

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
CARGO ?= cargo
CFLAGS ?= -O2 -g
COMPILE = $(CC) -std=gnu11 -Wall -Wextra $(WERROR) $(CFLAGS)

OUT := target/release
SONAME := libgl_eval.so.0
LIBRARY := $(OUT)/libgl_eval.so
LIBRARY32 := target/i386/i686-unknown-linux-gnu/release/libgl_eval.so
LAUNCHER := $(OUT)/gl-eval
HELPERS := $(OUT)/gl_eval
CHECKER := $(HELPERS)/conformance-egl $(HELPERS)/conformance-glx
RUST := Cargo.toml Cargo.lock build.rs cbindgen.toml $(shell find src -name '*.rs')

.PHONY: all checker header lint clean
.DELETE_ON_ERROR:

all: $(LIBRARY) $(OUT)/$(SONAME) $(LAUNCHER) $(HELPERS)/check $(HELPERS)/table.awk

checker: all $(CHECKER)

$(LIBRARY): $(RUST)
	@command -v $(CARGO) >/dev/null || { echo "Missing: cargo, with Rust 1.89 or later" >&2; false; }
	MAKEFLAGS= $(CARGO) build --release --locked --target-dir target
	@touch $@

# Debian's compiler has the 32-bit standard library where the usual one may not.
has_std32 = test -d "$$(MAKEFLAGS= rustc --print target-libdir --target i686-unknown-linux-gnu)"
$(LIBRARY32): $(RUST)
	$(has_std32) || packaging/need i386
	MAKEFLAGS= RUSTC=$$($(has_std32) && echo rustc || echo /usr/bin/rustc) \
		$(CARGO) build --release --locked --target-dir target/i386 --target i686-unknown-linux-gnu
	@touch $@

$(OUT)/$(SONAME): | $(LIBRARY)
	ln -sf libgl_eval.so $@

$(LAUNCHER): src/launcher/gl-eval.in Cargo.toml
	sed -e 's|@VERSION@|$(VERSION)|' -e 's|@LIBDIR@|.|' $< | install -Dm755 /dev/stdin $@

$(HELPERS)/check $(HELPERS)/table.awk: $(HELPERS)/%: src/launcher/%
	install -D $< $@

header:
	UPDATE_HEADER=1 $(CARGO) check --locked

target/venv/bin/ruff: | need-lint
	python3 -m venv target/venv && target/venv/bin/pip -q install ruff==0.14.0 mypy==1.18.2

lint: target/venv/bin/ruff | need-lint
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets --target-dir target -- -D warnings
	shellcheck -x .ci/run ctest/run ctest/suites/*.sh src/launcher/check src/launcher/gl-eval.in \
		packaging/deb packaging/need
	target/venv/bin/ruff check --no-cache ctest
	target/venv/bin/mypy --strict --ignore-missing-imports --cache-dir target/mypy ctest/routes/*.py

# Only one apt-get can run at a time.
need-%:
	@mkdir -p target && flock target packaging/need $(subst -, ,$*)

clean:
	rm -rf target

include examples/examples.mk bench/bench.mk ctest/tests.mk packaging/install.mk
