/* The EGL side, which is Mesa's but for one thing: there is no surfaceless platform, as in NVIDIA's driver
 * before 525. A program with no display has to use EGL_EXT_platform_device.
 *
 * To be one vendor beside Mesa, the wrapper needs a copy of libEGL_mesa of its own. OTHER_DRIVER_BESIDE_MESA in the
 * environment names that copy, and the device then passes for a GPU. */
#include "wrapper.h"

#include <dlfcn.h>
#include <glvnd/libeglabi.h>
#include <stdlib.h>
#include <string.h>

static const char QUERY_DEVICE[] = "eglQueryDeviceStringEXT";

static __EGLapiImports mesa;

static struct {
    const char *name;
    void *function;
} wrappers[64];
static size_t wrapper_count;

void add_wrapper(const char *name, void *wrapper) {
    if (wrapper_count == sizeof wrappers / sizeof *wrappers) abort();
    wrappers[wrapper_count].name = name;
    wrappers[wrapper_count++].function = wrapper;
}

void *mesa_function(const char *name) { return mesa.getProcAddress(name); }

static const char *query_device(EGLDeviceEXT device, EGLint name) {
    return name == EGL_EXTENSIONS ? "" : ((PFNEGLQUERYDEVICESTRINGEXTPROC)mesa_function(QUERY_DEVICE))(device, name);
}

static void *get_function(const char *name) {
    for (size_t n = 0; n < wrapper_count; n++)
        if (!strcmp(wrappers[n].name, name)) return wrappers[n].function;
    return mesa_function(name);
}

static EGLDisplay get_display(EGLenum platform, void *native, const EGLAttrib *attributes) {
    if (platform != EGL_PLATFORM_DEVICE_EXT) return EGL_NO_DISPLAY;
    return mesa.getPlatformDisplay(platform, native, attributes);
}

__attribute__((visibility("default"))) EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports,
                                                             __EGLvendorInfo *vendor, __EGLapiImports *imports) {
    const char *copy = getenv("OTHER_DRIVER_BESIDE_MESA");
    if (copy) add_wrapper(QUERY_DEVICE, query_device);
    void *library = dlopen(copy ? copy : "libEGL_mesa.so.0", RTLD_LAZY);
    __PFNEGLMAINPROC start = library ? dlsym(library, __EGL_MAIN_PROTO_NAME) : NULL;
    if (!start || !start(version, exports, vendor, imports)) return EGL_FALSE;
    mesa = *imports;
    imports->getProcAddress = get_function;
    imports->getPlatformDisplay = get_display;
    return EGL_TRUE;
}
