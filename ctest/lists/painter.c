#define _GNU_SOURCE
#include "painter.h"
#include "past.h"

#include <err.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

/* The harness's checks end up here. */
void fail_at(const char *file, int line, const char *format, ...) {
    errx(2, "%s (%s:%d)", format, file, line);
}
void skip(const char *why) { errx(2, "%s", why); }
void while_doing(const char *format, ...) { (void)format; }

/* Mesa 22 reads and writes a little past its buffers for some compiled batches, with or without the
 * shim. With zeros there, a picture does not depend on what else the heap holds. */
enum { SLACK = 1024 };

void *malloc(size_t size) { return calloc(1, size + SLACK); }

void *realloc(void *old, size_t size) {
    void *block = malloc(size);
    if (!block || !old) return block;
    memcpy(block, old, MIN(size, malloc_usable_size(old)));
    free(old);
    return block;
}

int serve(void) {
    static Script script;
    static Result result;
    if (has_shim() != !!getenv("GL_EVAL_ENGINE")) errx(2, "the library is not loaded");
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(2, "cannot create a GL context");
    context_use(context);
    glMatrixMode(GL_PROJECTION);
    glOrtho(-REACH, REACH, -REACH, REACH, 100, -100);
    glMatrixMode(GL_MODELVIEW);
    for (int way; (way = getchar()) != EOF && fread(&script, sizeof script, 1, stdin);) {
        alarm(120);
        draw_script(&script, way);
        take_picture(&result.picture);
        bool is_clean = glGetError() == GL_NO_ERROR && integer(GL_ATTRIB_STACK_DEPTH) == 0;
        result.end = is_clean ? DRAWN : GL_ERROR;
        alarm(0);
        fwrite(&result, sizeof result, 1, stdout);
        fflush(stdout);
    }
    return 0;
}

const char *library;

static void start(Painter *painter) {
    int orders[2], answers[2];
    if (pipe2(orders, O_CLOEXEC) || pipe2(answers, O_CLOEXEC)) err(2, "pipe");
    if ((painter->process = fork()) < 0) err(2, "fork");
    if (painter->process == 0) {
        dup2(orders[0], STDIN_FILENO);
        dup2(answers[1], STDOUT_FILENO);
        if (painter->engine) {
            setenv("LD_PRELOAD", library, 1);
            setenv("GL_EVAL_ENGINE", painter->engine, 1);
        }
        execl("/proc/self/exe", "pictures", "--serve", NULL);
        err(2, "exec");
    }
    close(orders[0]);
    close(answers[1]);
    painter->orders = fdopen(orders[1], "w");
    painter->answers = fdopen(answers[0], "r");
}

void stop(Painter *painter) {
    int status;
    if (!painter->process) return;
    fclose(painter->orders);
    fclose(painter->answers);
    waitpid(painter->process, &status, 0);
    if (WIFEXITED(status) && WEXITSTATUS(status)) errx(2, "a painter has given up");
    painter->process = 0;
}

Result paint(Painter *painter, const Script *script, Way way) {
    Result result;
    if (!painter->process) start(painter);
    fputc(way, painter->orders);
    fwrite(script, sizeof *script, 1, painter->orders);
    fflush(painter->orders);
    if (!fread(&result, sizeof result, 1, painter->answers)) result.end = DIED;
    if (result.end != DRAWN) stop(painter);
    return result;
}
