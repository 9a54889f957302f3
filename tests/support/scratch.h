/* What the support library frees when a test ends. */
#ifndef TESTS_SCRATCH_H
#define TESTS_SCRATCH_H

#include "support.h"

#include <glib.h>

void *until_the_test_ends(void *object, GDestroyNotify release);

#define PRINTED(format)                                                                            \
    ({                                                                                             \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        char *printed = g_strdup_vprintf(format, arguments);                                       \
        va_end(arguments);                                                                         \
        (const char *)until_the_test_ends(printed, g_free);                                        \
    })

#endif
