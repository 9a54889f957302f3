/* What a run reported at one moment. It owns everything in it, and outlives the run. */
#ifndef CORE_RESULT_H
#define CORE_RESULT_H

#include "error.h"

#include <cbone/report.h>

typedef struct {
    char *name;
    double value;
} CbNumber;

typedef struct {
    char *name, *unit;
    int components;
    bool per_cell, reference;
    GBytes *data;
} CbField;

typedef struct {
    char *name, *axis, *unit;
    unsigned style;
    CboneMesh mesh; /* points into the four below */
    GBytes *x, *kind, *first, *nodes;
    GPtrArray *fields;
} CbView;

typedef struct {
    char *label, *scheme;
    CboneStatus status;
    char *message;
    GPtrArray *warnings;
    bool inapplicable; /* declined for a feature that the scheme does not declare */
    int64_t steps;
    double t, dt; /* NaN without a clock */
    double seconds, setup_seconds, problem_seconds, memory;
    GVariant *parameters, *options; /* a{sv} */
    GVariant *details;              /* a{sv}: further keys for JSON, from an analysis */
    GArray *values;                 /* of CbNumber */
    GPtrArray *views;
} CbResult;

CbResult *cb_result_new(const char *label, const char *scheme);
void cb_result_free(CbResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbResult, cb_result_free)

void cb_result_end(CbResult *result, CboneStatus status, const char *format, ...)
    CBONE_PRINTF(3, 4);

/* Results from a worker get their names from the command, which knows the other jobs. */
void cb_result_name(CbResult *result, const char *label, const char *scheme);
/* Adds a key to its details. */
void cb_result_detail(CbResult *result, const char *key, GVariant *value);

GArray *cb_numbers_new(void);
void cb_numbers_set(GArray *numbers, const char *name, double value);
/* A value, or one of steps, seconds, setup_seconds, solve_seconds and memory. */
bool cb_result_number(const CbResult *result, const char *name, double *value);
/* The first of these names, with spaces between, that has a value; or NULL. */
const char *cb_result_first_of(const CbResult *result, const char *names);

/* These copy the mesh and the data. */
CbView *cb_result_add_view(CbResult *result, CboneView view);
CbField *cb_view_add_field(CbView *view, CboneField field);

/* The view of that name, or the first if it is NULL; NULL if there is none. */
const CbView *cb_result_view(const CbResult *result, const char *name);
const CbField *cb_view_field(const CbView *view, const char *name);
const CbField *cb_result_main_field(const CbResult *result);
const double *cb_field_data(const CbField *field);
ptrdiff_t cb_field_rows(const CbField *field);
bool cb_same_points(const CboneMesh *a, const CboneMesh *b);
/* The largest and the L2 difference between two main fields, at the points of the first. On a line
 * the second is interpolated; otherwise the points must be the same. */
bool cb_result_distance(const CbResult *a, const CbResult *b, double *largest, double *l2);

GVariant *cb_result_pack(const CbResult *result);
CbResult *cb_result_unpack(GVariant *packed);

#endif
