/* What `plate` and `shell` share: regular meshes, and supports and loads as users write them. */
#ifndef STRUCTURE_PROBLEMS_READING_H
#define STRUCTURE_PROBLEMS_READING_H

#include <cbone/forms/structure.h>

/* A surface in cells that are uniform in s and r on [0,1]^2. */
typedef struct {
    const char *name; /* for messages */
    int64_t cells_s, cells_r;
    bool closed; /* s = 1 is s = 0 */
    void (*place)(const void *data, double s, double r, double x[3]);
    const void *data;
    /* The names of its groups, where it has them: the edges s = 0, s = 1, r = 0 and r = 1, and the
     * corners (0,0), (1,0) and (0,1). */
    const char *const *groups;
} Grid;

enum { GRID_GROUPS = 7 };

const CboneMeshFile *grid_mesh(CboneRun *run, const Grid *grid);
/* The file that mesh= names. Refuses those `parameters`, which end with NULL, beside it. */
const CboneMeshFile *given_mesh(CboneRun *run, const char *const *parameters);

/* Supports the groups in a list with commas; `all` is the whole boundary, and `none` nothing. */
void read_supports(CboneRun *run, CboneStructure *s, const char *parameter, const char *groups,
                   unsigned fixed, bool edgewise);

/* Loads are written "SIZE@WHERE; ...". SIZE has that many components, each times `scale`; a single
 * one is along z. WHERE is a group, or a force's place with that many coordinates. */
typedef struct {
    const char *parameter;
    CboneLoadKind kind;
    int components, coordinates;
    double scale;
    const char *example;
} LoadSyntax;

void read_loads(CboneRun *run, CboneStructure *s, LoadSyntax syntax, const char *text);

/* What the two descriptors have in common. */
#define STRUCTURE_PROBLEM                                                                          \
    .form = &cbone_structure, .measure = cbone_structure_measure, .refine = "n*2 dt/2",            \
    .columns = "deflection peak_deflection stress energy_error frequency_1 frequency_2 "           \
               "frequency_3 unknowns",                                                             \
    .answer = "deflection frequency_1", .exports = "mtx"

#endif
