/* Files that appear whole or not at all: written beside their place, then renamed into it. */
#ifndef CORE_IO_OUTPUT_H
#define CORE_IO_OUTPUT_H

#include "../error.h"

#include <stdio.h>

typedef struct {
    char *path;      /* as the user gave it */
    char *target;    /* with links followed */
    char *temporary; /* NULL for a device or pipe, which is written directly */
    FILE *stream;
} CbOutput;

CbOutput *cb_output_open(const char *path, GError **error);
/* Puts the file in its place, once it is safely on disk. */
bool cb_output_commit(CbOutput *output, GError **error);
/* Removes what was not committed. */
void cb_output_free(CbOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbOutput, cb_output_free)

/* Finds out before the work starts whether the file could be written. */
bool cb_output_possible(const char *path, GError **error);
bool cb_output_text(const char *path, const char *text, GError **error);

/* What follows the last dot of the file's name, or "". */
const char *cb_extension(const char *path);

#endif
