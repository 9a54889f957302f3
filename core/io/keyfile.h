/* Key files: [groups], key = value, and comments. The syntax is GLib's, but GKeyFile keeps no line
 * numbers for later messages and lets a repeated key replace the first in silence.
 */
#ifndef CORE_IO_KEYFILE_H
#define CORE_IO_KEYFILE_H

#include "../error.h"

typedef struct {
    char *group; /* "" before the first heading */
    char *key, *value;
    char *comment; /* the comment line just above, or "" */
    char *origin;  /* "file:line" */
} CbKeyLine;

/* The file's entries in order, as an array of CbKeyLine. */
GPtrArray *cb_key_file_read(const char *path, GError **error);

/* The entries of one group of templates/defaults.conf. */
GPtrArray *cb_defaults(const char *group, GError **error);

#endif
