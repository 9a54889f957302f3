/* Everything that parses users' input, each as a function of any bytes. One aborts if what it read
 * is unsound, or if a refusal does not say why. They write in the working folder.
 */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name; /* its seeds are the files in seeds/NAME, or the lines of seeds/NAME.txt */
    bool (*accepts)(const char *bytes, size_t size);
} Target;

enum { TARGETS = 7 };
extern const Target targets[TARGETS];

#endif
