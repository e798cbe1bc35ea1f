/* What the mocks ask of Mesa's options and log. The real functions would need most of its utilities. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

const char *os_get_option(const char *variable) { return getenv(variable); }

const char *debug_get_option(const char *variable, const char *otherwise) {
    const char *value = getenv(variable);
    return value ? value : otherwise;
}

int64_t debug_get_num_option(const char *variable, int64_t otherwise) {
    const char *value = getenv(variable);
    return value ? strtoll(value, NULL, 0) : otherwise;
}

bool debug_get_bool_option(const char *variable, bool otherwise) {
    return debug_get_num_option(variable, otherwise);
}

void mesa_log(int level, const char *tag, const char *format, ...) { (void)level, (void)tag, (void)format; }
