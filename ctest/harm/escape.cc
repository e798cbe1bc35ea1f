#include "escape.h"

#include <csetjmp>
#include <stdexcept>

static bool armed;
static Escape way;
static std::jmp_buf landing;

bool escapes(Escape how, void (*body)(void)) {
    armed = true, way = how;
    if (setjmp(landing)) return true;
    try {
        body();
    } catch (const std::runtime_error &) {
        return true;
    }
    return armed = false;
}

void escape_now(void) {
    if (!armed) return;
    armed = false;
    if (way == JUMP) std::longjmp(landing, 1);
    throw std::runtime_error("from a callback");
}
