$(call add,values,values/scripts.c $(SUITE),$(ON_EGL))
