# Mesa's mocks of the kernel's drivers (drm-shim), built from Debian's source packages.

MESA_SOURCE := target/mesa-source
NEW := $(MESA_SOURCE)/25/src
OLD := $(MESA_SOURCE)/22/src
MOCKS ?= target/mocks

$(NEW): | need-mocks
	ctest/hardware/fetch-source $(@D) trixie include src/c11 src/util src/drm-shim src/gallium/include \
		src/amd/common 'src/*/drm-shim' src/nouveau/winsys src/gallium/winsys/nouveau src/gallium/drivers/nouveau
# Mesa 25's Intel mock needs generated headers. So that one is 22's, on 25's common code.
$(OLD): | need-mocks $(NEW)
	ctest/hardware/fetch-source $(@D) bookworm include src/c11 src/util src/gallium/include src/compiler src/intel
	mkdir -p $@/newer/util
	cp -r $(NEW)/drm-shim $@/newer && cp $(NEW)/util/vma.h $@/util/list.h $@/newer/util

# The code is Mesa's, and so are its warnings.
MOCK_CC = $(CC) $(C_DIALECT) -O1 -w -fPIC -fvisibility=hidden -ffunction-sections -fdata-sections -D_GNU_SOURCE \
	-DUSE_GCC_ATOMIC_BUILTINS -I/usr/include/libdrm -idirafter /usr/include \
	$(addprefix -DHAVE_,PTHREAD STRUCT_TIMESPEC TIMESPEC_GET LINUX_FUTEX_H MEMFD_CREATE ENDIAN_H SECURE_GETENV \
		FUNC_ATTRIBUTE_VISIBILITY FUNC_ATTRIBUTE_UNUSED __BUILTIN_FFS __BUILTIN_FFSLL)
MOCK_HEADERS = $(addprefix -I$(NEW)/,. ../include util amd gallium/include nouveau/winsys gallium/winsys/nouveau/drm)

$(MOCKS)/common.o: ctest/hardware/options.c | $(NEW)
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -fvisibility=hidden -c $< -o $(@D)/options.o
	$(MOCK_CC) $(MOCK_HEADERS) -r -o $@ $(@D)/options.o $(NEW)/drm-shim/*.c $(NEW)/c11/impl/threads_posix.c \
		$(patsubst %,$(NEW)/util/%.c,set hash_table ralloc vma anon_file simple_mtx futex u_call_once)

MOCK.amdgpu := $(NEW)/amd/drm-shim/amdgpu_*.c
MOCK.radeon := $(MOCKS)/radeon.c
MOCK.nouveau := $(NEW)/nouveau/drm-shim/*.c
MOCK.v3d := $(NEW)/broadcom/drm-shim/v3d_noop.c
MOCK.vc4 := $(NEW)/broadcom/drm-shim/vc4_noop.c
MOCK.panfrost := $(NEW)/panfrost/drm-shim/*.c
MOCK.intel := $(addprefix $(OLD)/intel/,tools/intel_noop_drm_shim.c dev/intel_device_info.c dev/intel_hwconfig.c)

# As it comes, this mock never says that a buffer is idle. So the driver reuses none, and uses up gigabytes.
$(MOCKS)/radeon.c: | $(NEW)
	@mkdir -p $(@D)
	sed '/GEM_WAIT_IDLE]/{p;s/WAIT_IDLE/BUSY/}' $(NEW)/amd/drm-shim/radeon_*.c >$@
$(MOCKS)/radeon.so: $(MOCKS)/radeon.c

$(MOCKS)/intel.so: private MOCK_HEADERS = $(addprefix -I$(OLD)/,newer . ../include util intel gallium/include)
$(MOCKS)/intel.so: | $(OLD)
$(MOCKS)/%.so: $(MOCKS)/common.o
	$(MOCK_CC) $(MOCK_HEADERS) -shared -Wl,--gc-sections,-z,defs -o $@ $(MOCK.$*) $< -lm

target/mesa25-arm64/usr:
	ctest/unpack $(@D) arm64 $(MESA25)

.PHONY: mocks arm-mocks
mocks: $(patsubst %,$(MOCKS)/%.so,intel amdgpu radeon nouveau) target/mesa25/lib

arm-mocks: need-arm64 target/mesa25-arm64/usr | $(NEW)
	$(MAKE) CC=$(CC.arm64) MOCKS=$(MOCKS)/arm64 $(patsubst %,$(MOCKS)/arm64/%.so,v3d vc4 panfrost)
