/* What `measure` and `report` tell the user: named numbers, and fields on meshes. Tables, files,
 * plots and the lab are all made from these. Every call copies what it keeps.
 */
#ifndef CBONE_REPORT_H
#define CBONE_REPORT_H

#include <cbone/mesh.h>
#include <stdio.h>

/* Sets a value, from any call. A later one of the same name replaces it. A nested run's values get
 * its parameter's name in front: "solver.parts". */
void cbone_value(CboneRun *run, const char *name, double value);

enum {
    CBONE_LOG_X = 1 << 0,
    CBONE_LOG_Y = 1 << 1,
    CBONE_POINTS = 1 << 2,  /* a scatter plot: x may come in any order */
    CBONE_BARS = 1 << 3,    /* a histogram */
    CBONE_FEATURED = 1 << 4 /* plot this view rather than the first */
};

/* One picture's worth of fields on one mesh. The first field of the first view is the main field:
 * `probe=` reads it, and `compare` takes differences of it. */
typedef struct {
    const char *name; /* "solution", "residual": what --view selects */
    const CboneMesh *mesh;
    const char *axis; /* the coordinate of a line; NULL means "x" */
    const char *unit; /* and its unit, or NULL */
    unsigned style;   /* CBONE_LOG_Y, ... */
} CboneView;

typedef struct {
    const char *name;
    const double *data; /* point after point, or cell after cell */
    const char *unit;   /* or NULL */
    int components;     /* numbers at each; 0 means 1 */
    bool per_cell;
    bool reference; /* the same whatever the scheme: the exact solution, or the data */
} CboneField;

/* Starts a view; the fields that follow belong to it. */
void cbone_view(CboneRun *run, CboneView view);
void cbone_field(CboneRun *run, CboneField field);
/* Whether anyone will look at fields besides the main one. If not, skip the work of making them. */
bool cbone_wants_fields(CboneRun *run);

/* The place that `probe=` names, or NULL. The core interpolates the main field there, unless the
 * value "probe" is set before that field is reported. Refuses another number of coordinates. */
const double *cbone_probe(CboneRun *run, int dimension);

/* Offers `--out FILE.extension`, from a nested run too. If the user asked for it, the core calls
 * `write` at once on a stream that replaces the file when all went well. The first offer wins. */
void cbone_export(CboneRun *run, const char *extension,
                  void (*write)(CboneRun *run, void *data, FILE *stream), void *data);

#endif
