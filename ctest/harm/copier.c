#include "../harness/platform.h"

PFNGLUSEPROGRAMPROC copy;

__attribute__((constructor)) static void take_address(void) {
    PFNGLUSEPROGRAMPROC volatile address = glUseProgram;
    copy = address;
}
