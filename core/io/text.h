/* The one place where users' files are opened and decoded. */
#ifndef CORE_IO_TEXT_H
#define CORE_IO_TEXT_H

#include "../error.h"

#define CB_KEY_FILE_LIMIT ((size_t)1 << 20)

/* As cbone_read_bytes() and cbone_read_text(), refusing more than `limit` bytes. */
char *cb_load_bytes(const char *path, size_t limit, size_t *size, GError **error);
char *cb_load_text(const char *path, size_t limit, size_t *size, GError **error);

/* Rewrites UTF-8 in place with plain line ends, minus signs and spaces. Returns its new length. */
size_t cb_plain_text(char *text, size_t size);

/* Cuts the next line from `*rest`; NULL after the last. */
char *cb_next_line(char **rest);

#endif
