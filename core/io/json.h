/* Writing JSON to a stream. JSON-GLib's generator is of no use for numbers: its version 1.6 writes
 * 1e-8 as "1e-08.0", which is not JSON.
 *
 * `key` names the member of an object, and is NULL elsewhere. Strings are also safe inside an HTML
 * script element.
 */
#ifndef CORE_IO_JSON_H
#define CORE_IO_JSON_H

#include "../outcome.h"

typedef struct {
    FILE *stream;
    bool follows; /* whether the next thing needs a comma before it */
} CbJson;

/* `bracket` is '{' or '[', and '}' or ']'. */
void cb_json_open(CbJson *json, const char *key, char bracket);
void cb_json_close(CbJson *json, char bracket);
void cb_json_text(CbJson *json, const char *key, const char *text);
/* One that is not finite is null. */
void cb_json_number(CbJson *json, const char *key, double number);
void cb_json_flag(CbJson *json, const char *key, bool flag);
/* Bytes as a base64 string. */
void cb_json_bytes(CbJson *json, const char *key, const void *bytes, size_t size);
/* Any nest of a{sv}, arrays, strings, booleans and doubles. */
void cb_json_variant(CbJson *json, const char *key, GVariant *variant);

/* The members that describe one run, into an object that is open. */
void cb_json_run(CbJson *json, const CbOutcome *outcome, const CbResult *result);
/* The result format; with `fields`, also every view and frame. */
void cb_json_outcome(FILE *stream, const CbOutcome *outcome, bool fields);

#endif
