/* Inside the core, errors are GErrors whose code is a CboneStatus. */
#ifndef CORE_ERROR_H
#define CORE_ERROR_H

#include <cbone/run.h>
#include <glib.h>

#define CB_ERROR g_quark_from_static_string("cbone")

/* Sets a CBONE_BAD_INPUT error. It is false, so that a caller can return it. */
#define cb_bad(error, ...) (g_set_error(error, CB_ERROR, CBONE_BAD_INPUT, __VA_ARGS__), false)

/* The nearest of `names` to a mistyped `word`, or NULL if none is near. */
const char *cb_nearest(const char *word, const GPtrArray *names);
/* "did you mean X?" if one is near, else "choose from A, B, C". */
char *cb_suggest(const char *word, const GPtrArray *names);
/* The names with commas between them. */
char *cb_join(const GPtrArray *names);
/* Users' text fit for a one-line message: shortened, valid UTF-8, without control characters. */
char *cb_excerpt(const char *text);

#endif
