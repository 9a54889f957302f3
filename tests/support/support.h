/* What the test programs share. Each tests/AREA/NAME.c is one program that defines add_tests().
 * Every test runs in a process of its own, in an empty scratch folder.
 */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <cbone/cbone.h>
#include <check.h>
#include <math.h>
#include <stdlib.h>

void add_tests(TCase *tests);

/* The words of a run are those after `cbone run`, made by printf. Runs close when the test ends. */

/* Set up, with no step taken. */
CboneRun *start(const char *words, ...) CBONE_PRINTF(1, 2);
/* Taken to its end, whatever that is. */
CboneRun *attempt(const char *words, ...) CBONE_PRINTF(1, 2);
/* Taken to its end, which must be "ok". */
CboneRun *solve(const char *words, ...) CBONE_PRINTF(1, 2);
/* A value that must exist. */
double value(CboneRun *run, const char *name);
/* The run must end with that status, and a message that holds `says`. */
void ends_as(CboneStatus status, const char *says, const char *words, ...) CBONE_PRINTF(3, 4);
bool warns(CboneRun *run, const char *says);
/* The largest difference between two runs' main fields, which must be of one size. */
double field_distance(CboneRun *a, CboneRun *b);

typedef struct {
    int status; /* the exit status, or 128 + the signal */
    const char *out, *err;
} Outcome;

/* Runs a shell command, with the cbone under test first on PATH. $SOURCE and $BUILD are the trees,
 * and $PLUGINS holds the faulty plugins. */
Outcome shell(const char *command, ...) CBONE_PRINTF(1, 2);
/* The same, but it must exit with 0. Returns its standard output. */
const char *shell_ok(const char *command, ...) CBONE_PRINTF(1, 2);
/* It must exit with 2, and say that on standard error. */
void refused(const char *says, const char *command, ...) CBONE_PRINTF(2, 3);
/* Parts of a JSON text, by a JSONPath that must match once: "$.runs[0].values.max". */
double json_number(const char *json, const char *path);
const char *json_text(const char *json, const char *path);

void write_file(const char *name, const char *text);
const char *read_file(const char *name);
/* The absolute path of a file in the source tree. */
const char *source_path(const char *relative);

void assert_contains(const char *text, const char *part);

/* Index i of a loop test is a CboneIsa. Call this before any run; a set that the machine lacks
 * falls back to the widest it has. */
enum { ISA_COUNT = 3 };
void use_isa(int i);
void use_threads(int threads);

#endif
