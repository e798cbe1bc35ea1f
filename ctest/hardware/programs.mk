include ctest/hardware/mocks.mk

$(call add,submissions,hardware/submissions.c harness/egl.c,-rdynamic $(ON_EGL))
