/* libFuzzer's way into the target that FUZZ_TARGET names. `./dev fuzz` builds and runs it. */
#include "targets.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_TARGET");

    for (int i = 0; name && i < TARGETS; i++)
        if (strcmp(targets[i].name, name) == 0) {
            targets[i].accepts((const char *)data, size);
            return 0;
        }
    abort();
}
