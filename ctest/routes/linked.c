/* Calls GL directly. Also built as a plugin. */
#include "../harness/platform.h"

#include "probe.h"

int main(void) {
    context_use(context_create(COMPATIBILITY, NULL));
    return probe();
}
