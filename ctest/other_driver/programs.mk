# A driver that is not Mesa; see wrapper.h. GLVND loads it if __EGL_VENDOR_LIBRARY_FILENAMES names the JSON file.

$(call add,libEGL_other.so,$(patsubst %,other_driver/%.c,vendor queries maps arrays quads current),\
	$(PLUGIN) -fvisibility=hidden)
$(call add,other_driver_traits,other_driver/traits.c $(SUITE),$(ON_EGL))
