/* One declared parameter with its value, checked against the declaration. */
#ifndef CORE_VALUE_H
#define CORE_VALUE_H

#include "error.h"

#include <cbone/plugin.h>

typedef struct CbChoice CbChoice;

typedef struct {
    const CboneParameter *declared;
    char *text;    /* NULL if it has no value */
    char *folder;  /* where a relative path starts, or "" */
    bool given;    /* by the user or a preset */
    bool chosen;   /* by the plugin, for want of a value */
    double number; /* a number, or a choice's position */
    GArray *list;
    CbChoice *nested;
} CbValue;

/* Checks and stores the text. A nested scheme is left to the caller. */
bool cb_value_set(CbValue *value, const char *text, GError **error);
/* What results record of it: a double, an array of them or a string. NULL if it has no value. */
GVariant *cb_value_record(const CbValue *value);
/* "number in (0,inf)", "formula in x, t" */
char *cb_parameter_kind(const CboneParameter *declared);

#endif
