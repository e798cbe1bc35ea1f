/* Threads that fail the case if they hang. Needs _GNU_SOURCE. */
#ifndef THREADS_H
#define THREADS_H

#include "served.h"

#include <pthread.h>
#include <time.h>

static inline pthread_t start(void *(*body)(void *), void *argument) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, body, argument));
    return thread;
}

static inline struct timespec deadline(void) { return (struct timespec){time(NULL) + 20, 0}; }

static inline void *finish(pthread_t thread) {
    void *result;
    struct timespec end = deadline();
    if (pthread_timedjoin_np(thread, &result, &end)) FAIL("the thread hangs");
    return result;
}

#endif
