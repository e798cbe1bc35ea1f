/* A libGL that draws nothing and writes down the calls that would draw or evaluate. */
#ifndef FAKE_LIBGL_H
#define FAKE_LIBGL_H

#include "../harness/platform.h"

#include <GL/glx.h>
#include <stdbool.h>

/* To be set before a context is made current. */
extern const char *fake_version, *fake_extensions;

/* As gl4es, it leaves a query of GL_CLIENT_ATTRIB_STACK_DEPTH unanswered. */
extern bool fake_lacks_client_stack_query;

/* Called when a context has been freed. The next one gets its address. */
extern void (*fake_after_destroy)(void);

/* Whether each call is written down with the name of its very function, and queries too. */
extern bool fake_names_functions, fake_records_queries;
/* If not 0, the next name that glGenLists gives out. */
extern GLuint fake_next_name;

/* The calls since the last time, with a space between them. */
const char *fake_calls(void);

/* In the strict mode, lists are kept and played. One that starts or ends inside a batch is refused,
 * unless a test allows that because its own list does. */
extern bool fake_strict, fake_may_start_in_batch, fake_may_end_in_batch;
/* What the strict mode has counted: refused lists, and what was drawn. */
/* A batch counts if it has a vertex. */
extern int fake_refusals, fake_vertices, fake_batches;

/* What the fake's window systems share. */
GLXContext fake_new_context(void);
void fake_use_context(GLXContext context);
void fake_free_context(GLXContext context);

#endif
