# libgl_eval_core for WebAssembly and for Windows.

.PHONY: wasm windows

WASM_LIBRARY := target/wasm/libgl_eval_core.a
WINDOWS_STATIC := target/windows/gl_eval_core_static.lib
WINDOWS_DLL := target/windows/gl_eval_core.dll
MINGW := x86_64-w64-mingw32-gcc

# Debian's Emscripten needs Debian's Node modules, which a Node from elsewhere does not look for.
EMCC ?= NODE_PATH=/usr/share/nodejs emcc
EMCC_COMPILE = $(EMCC) $(C_DIALECT) -Wall -Wextra $(WERROR) -O1 -msimd128 -Iinclude -sSINGLE_FILE

wasm: $(WASM_LIBRARY)
windows: $(WINDOWS_STATIC) $(WINDOWS_DLL)

# $(call core_for,TARGET,RUSTFLAGS,FILE): builds the static library FILE, and copies it to $@.
define core_for
MAKEFLAGS= RUSTFLAGS='$(2)' packaging/rust-for $(1) $(CORE_BUILD) --crate-type staticlib \
	--target $(1) --target-dir target/cross/$(1)
install -Dm644 target/cross/$(1)/$(1)/release/$(3) $@
endef

# Rust's own Emscripten target would tie the library to one release of Emscripten.
$(WASM_LIBRARY): $(CORE_RUST)
	$(call core_for,wasm32-unknown-unknown,-C target-feature=+simd128,libgl_eval_core_c.a)

# Unwinding would need Microsoft's C++ runtime.
$(WINDOWS_STATIC): $(CORE_RUST)
	$(call core_for,x86_64-pc-windows-msvc,-C panic=abort,gl_eval_core_c.lib)

# The archive is made for Microsoft's linker. MinGW has its stack probe under another name, and
# lacks an import of its exception handler.
$(WINDOWS_DLL): $(WINDOWS_STATIC) include/gl_eval_core.h | need-mingw
	printf '%s\n' 'LIBRARY msvcrt.dll' EXPORTS __CxxFrameHandler3 >$(@D)/handler.def
	$(MINGW:gcc=dlltool) -d $(@D)/handler.def -l $(@D)/handler.a
	printf '%s\n' 'LIBRARY $(@F)' EXPORTS $(CORE_FUNCTIONS) >$(@D)/gl_eval_core.def
	$(MINGW) -shared -s $(@D)/gl_eval_core.def $< $(@D)/handler.a -o $@ -lntdll -lws2_32 -luserenv \
		-Wl,--gc-sections,--exclude-all-symbols,--out-implib,$(@D)/gl_eval_core.lib \
		-Wl,-u,___chkstk_ms,--defsym,__chkstk=___chkstk_ms

# An Emscripten that is on PATH will do, wherever it came from.
.PHONY: emscripten
emscripten:
	@command -v $(lastword $(EMCC)) >/dev/null || packaging/need emscripten
