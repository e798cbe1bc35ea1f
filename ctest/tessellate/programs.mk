# The programs of the examples suite.

ON_GL_EVAL := -Iinclude -L$(OUT) -Xlinker -rpath='$$$$ORIGIN/../../release' -lgl_eval -lm

$(call add,tessellate,$(addprefix tessellate/,values.c errors.c process.c mesh.c) \
	limits/heap.c harness/cases.c,$(ON_GL_EVAL))
$(call add,tessellate_beside_gl,tessellate/native.c tessellate/mesh.c $(SUITE),\
	$(ON_GL_EVAL) $(ON_EGL))
$(call add,es2_picture,tessellate/es2_picture.c $(SUITE),$(ON_EGL))

$(T)/bin/tessellate $(T)/bin/tessellate_beside_gl: include/gl_eval.h | all
PROGRAMS += $(addprefix target/examples/,column join es2)
