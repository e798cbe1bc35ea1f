# make               the library and the launcher, in target/release
# make checker       those, and the programs behind gl-eval --check
# make core          libgl_eval_core, the C library for porting, in target/core
# make wasm          that library for WebAssembly, in target/wasm
# make windows       and for Windows, in target/windows
# make web           the WebGL example; open target/web/index.html
# make demo          draws without and with gl-eval; writes target/demo.png
# make quick         after an edit: Rust's lint and tests, and conformance on one driver
# make test          the tests; see docs/testing.md
# make test-drivers  the same cases on the other software drivers, and on Mesa 25
# make test-hardware Mesa's hardware drivers, over mocks of their kernel drivers
# make test-gpu      this machine's own GPU, with a report to paste
# make gpu-programs  only builds what that runs, in target/gpu, to copy elsewhere
# make test-memory   under Valgrind, and the limits on memory and work
# make test-apps     real programs, other languages and 32-bit programs
# make test-arm      both ARM processors, under qemu
# make test-package  the Debian package, a fresh clone, and cargo install
# make test-portable the core under Node, Chromium and Wine
# make test-model    a long run of the model test
# make test-debian   make demo and make test in a bare Debian; DEBIAN=stable or testing
# make bench         the speeds; see docs/performance.md
# make bench-core    only those of libgl_eval_core and its peers
# make bench-plugins the cost to a host of many plugins
# make install       into PREFIX, by default /usr/local; see docs/install.md
# make uninstall     takes that away again
# make deb           a Debian package, in target
# make lint          the formatter and the linters
# make lint-workflow actionlint, on the hosted workflow
# make oldest-rust   builds with the oldest Rust that Cargo.toml allows
# make header        writes the headers in include/ afresh
# make clean         removes target
# make help          prints this
#
# A target installs the Debian packages that it lacks, unless INSTALL_PACKAGES=no.

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
CARGO ?= packaging/cargo
CFLAGS ?= -O2 -g
# All C is compiled in this dialect, whatever the compiler's default. ctest/suites/common.sh reads it too.
C_DIALECT := -std=gnu11
COMPILE = $(CC) $(C_DIALECT) -Wall -Wextra $(WERROR) $(CFLAGS)

OUT := target/release
SONAME := libgl_eval.so.0
LIBRARY := $(OUT)/libgl_eval.so
LAUNCHER := $(OUT)/gl-eval
HELPERS := $(OUT)/gl_eval
CHECKER := $(foreach kind,probe conformance pictures,$(HELPERS)/$(kind)-egl $(HELPERS)/$(kind)-glx)
RUST := Cargo.toml Cargo.lock build.rs cbindgen.toml \
	$(shell find src -name '*.rs' -o -name '*.toml')

.PHONY: all checker help header lint lint-rust lint-workflow oldest-rust clean
.DELETE_ON_ERROR:

all: $(LIBRARY) $(OUT)/$(SONAME) $(LAUNCHER)

checker: all $(CHECKER)

$(LIBRARY) $(LAUNCHER) &: $(RUST)
	MAKEFLAGS= $(CARGO) build --release --locked --no-default-features --target-dir target
	@touch $(LIBRARY) $(LAUNCHER)

$(OUT)/$(SONAME): | $(LIBRARY)
	ln -sf libgl_eval.so $@

help:
	@sed -n '/^$$/q; s/^# \?//p' Makefile

header:
	UPDATE_HEADER=1 $(CARGO) check --locked

target/venv/bin/ruff: | need-lint
	python3 -m venv target/venv && target/venv/bin/pip -q install ruff==0.14.0 mypy==1.18.2

# $(call written_in,SUFFIX,INTERPRETER): the files with that suffix, or that first line.
FOLDERS := .ci bench ctest examples packaging
written_in = $$(find $(FOLDERS) -name '*.$(1)'; grep -rlzP '\A\#!.*[/ ]($(2))\b' $(FOLDERS) \
	--binary-files=without-match --exclude='*.$(1)')

lint-rust:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets --target-dir target -- -D warnings

lint: lint-rust target/venv/bin/ruff | need-lint
	RUSTDOCFLAGS=-Dwarnings $(CARGO) doc --locked --no-deps --package gl-eval-core --target-dir target
	shellcheck -x $(call written_in,sh,sh|bash)
	target/venv/bin/ruff check --no-cache $(call written_in,py,python3)
	target/venv/bin/mypy --strict --ignore-missing-imports --scripts-are-modules \
		--cache-dir target/mypy $(call written_in,py,python3)

target/actionlint/bin/actionlint:
	packaging/conda target/actionlint actionlint

lint-workflow: target/actionlint/bin/actionlint | need-lint
	$< .github/workflows/*.yml

OLDEST_RUST := $(shell sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
target/rust-$(OLDEST_RUST)/bin/cargo:
	packaging/conda target/rust-$(OLDEST_RUST) rust=$(OLDEST_RUST) rust-std-$$(uname -m)-unknown-linux-gnu=$(OLDEST_RUST)

oldest-rust: target/rust-$(OLDEST_RUST)/bin/cargo
	MAKEFLAGS= RUSTC=$(abspath $(<D))/rustc $< build --locked --workspace --no-default-features --target-dir target/oldest

need-%:
	@packaging/need $(subst -, ,$*)

want-%:
	@packaging/need --if-possible $(subst -, ,$*)

# $(call lacking,SETS): their packages that this system does not have.
lacking = $(shell packaging/need --lacking $(1))

clean:
	rm -rf target

include packaging/cross.mk packaging/core.mk packaging/portable.mk
include examples/examples.mk bench/bench.mk ctest/tests.mk packaging/install.mk
