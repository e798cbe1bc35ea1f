# The programs of the company and piglit_meshes suites.

$(call add,company,company/scripts.c company/steps.c $(subst egl.c,glx.c,$(SUITE)),-DSIDE=64 -lGL -lX11 -lm)

$(T)/inject.so: ctest/company/inject.c
	$(LINK) $(PLUGIN) -lGL
$(call add,company_egl,company/scripts.c company/steps.c $(SUITE),-DSIDE=64 $(ON_EGL))
