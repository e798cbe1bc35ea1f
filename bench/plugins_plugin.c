/* The plugin that plugins.c opens many copies of. It imports 40 functions of the C library, and
 * WITH_GL also 20 of GL, of which the shim exports 10 and patches the other 10. */

/* They are never called, so their types do not matter. */
#define IMPORT(name)                                                                               \
    void import_##name(void) __asm__(#name);                                                       \
    void call_##name(void) { import_##name(); }
#define FIVE(a, b, c, d, e) IMPORT(a) IMPORT(b) IMPORT(c) IMPORT(d) IMPORT(e)

FIVE(malloc, calloc, realloc, free, qsort)
FIVE(memcpy, memset, memmove, memcmp, memchr)
FIVE(strlen, strcmp, strncmp, strchr, strdup)
FIVE(fopen, fclose, fread, fwrite, fseek)
FIVE(printf, fprintf, snprintf, puts, fflush)
FIVE(open, close, read, write, dup)
FIVE(getenv, getpid, gettimeofday, exit, abort)
FIVE(strtol, strtod, time, rand, opendir)

#ifdef WITH_GL
FIVE(glBegin, glEnd, glVertex3f, glNormal3f, glColor3f)
FIVE(glEnable, glDisable, glCallList, glEvalMesh2, glMapGrid2f)
FIVE(glUseProgram, glActiveTexture, glBindVertexArray, glDeleteBuffers, glDrawArrays)
FIVE(glDrawElements, glVertexAttrib4f, glMultiTexCoord2f, glFogCoordf, glRectf)
#endif
