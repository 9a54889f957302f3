/* What the structure form keeps for one run. */
#ifndef STRUCTURE_FORM_MODEL_H
#define STRUCTURE_FORM_MODEL_H

#include <cbone/forms/linear.h>
#include <cbone/forms/structure.h>
#include <math.h>

#pragma GCC visibility push(hidden)

enum { BENDING, MEMBRANE, ACTIONS };
enum { STATIC, MODES, TRANSIENT };
enum { MOST_UNKNOWNS = 24 }; /* of a cell */

/* Triangles and quadrilaterals that face the way their neighbours do. A plate's face up. */
typedef struct {
    CboneMesh mesh;  /* a plate's has two coordinates a point */
    int32_t *origin; /* the file's cell that each came from */
    /* Point p is a corner of around[first_around[p]] up to around[first_around[p + 1] - 1]. */
    int32_t *first_around, *around;
    int64_t turned;  /* the number of an element that faced against its neighbours, or -1 */
    int64_t twisted; /* of one at which the surface proves to have only one side, or -1 */
} Surface;

/* A cell in its own plane. */
typedef struct {
    CboneFacet facet;
    const int32_t *point;
    double axes[3][3]; /* its x, y and normal */
    double lift[4];    /* how far each corner of a warped cell is above the plane */
} Placed;

/* What the elements make of a facet. */
typedef struct {
    CboneFacet facet;
    CboneStiffness k[ACTIONS];
    CboneStrains B[ACTIONS][4];
} Specimen;

/* K + shift M on the free unknowns, with its solver. */
typedef struct {
    const struct CboneModel *model;
    double shift;
    int32_t *equation; /* of each unknown; -1 if it is held */
    CboneElements elements;
    CboneLinear *linear;
    CboneRun *solver;
} System;

struct CboneModel {
    const CboneStructure *structure;
    bool flat;
    int analysis;
    int unknowns, translations; /* at each point; the translations come first */
    ptrdiff_t n;                /* all unknowns */
    Surface surface;
    uint8_t *fixed;       /* at each point, as in CboneSupport */
    double (*tangent)[2]; /* see tangent_at() */

    int actions;
    const CboneElement *element[ACTIONS];
    Specimen specimen[2]; /* the first two cells: a regular mesh has no other shape */
    double *mass;         /* at each point */

    double *steady; /* the loads that do not vary with t */
    double **shape; /* of each load that varies with t alone, for a size of 1; else NULL */
    System system;
    double *u, *f;
    bool solved;

    double *v, *a; /* of a transient */
    double *tally, *scratch;

    int modes;
    double *frequency, *mode;
};

/* WORK starts from the initial energy. SWING and SPEED are u'M u and v'M v, summed over steps. */
enum { WORK, MOST_ENERGY, PEAK, SWING, SPEED, TALLIES };

static inline CboneModel *model_of(CboneRun *run)
{
    return ((CboneStructure *)cbone_posed(run))->model;
}

static inline const double *position(const CboneModel *m, ptrdiff_t point)
{
    return m->structure->mesh->body.x + 3 * point;
}

static inline const int32_t *points_of(const CboneMesh *mesh, ptrdiff_t cell, int *count)
{
    *count = mesh->first[cell + 1] - mesh->first[cell];
    return mesh->nodes + mesh->first[cell];
}

/* A plate's two slopes at a point are along this direction, and across it. */
static inline const double *tangent_at(const CboneModel *m, ptrdiff_t point)
{
    static const double along_x[2] = {1, 0};

    return m->tangent && (m->tangent[point][0] || m->tangent[point][1]) ? m->tangent[point]
                                                                        : along_x;
}

/* What the file calls a cell of the surface. */
static inline long long cell_number(const CboneModel *m, ptrdiff_t cell)
{
    return m->structure->mesh->cell_number[m->surface.origin[cell]];
}

typedef struct {
    double x[3];
} Vector;

static inline double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline Vector cross(const double a[3], const double b[3])
{
    return (Vector){
        {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}

/* From one point to another. */
static inline Vector chord(const CboneModel *m, ptrdiff_t from, ptrdiff_t to)
{
    const double *a = position(m, from), *b = position(m, to);

    return (Vector){{b[0] - a[0], b[1] - a[1], b[2] - a[2]}};
}

static inline double length(Vector v)
{
    return sqrt(dot(v.x, v.x));
}

/* ---- surface.c ---- */

void surface_make(CboneRun *run, CboneModel *m);
void surface_split_quadrilaterals(CboneRun *run, CboneModel *m);
/* Along a cell's normal, and twice as long as its area. */
Vector surface_normal(const CboneModel *m, ptrdiff_t cell);
/* The corner at which a quadrilateral is not convex, or -1. */
int surface_dent(const CboneModel *m, ptrdiff_t cell);
/* How many cells have a side between these points. Stores the first two. */
int surface_cells_at(const Surface *s, int32_t a, int32_t b, int32_t cells[2]);
/* Stores the ends of the one or two straight pieces of a file's curve cell, and counts them. */
int surface_segments(const CboneMesh *body, ptrdiff_t cell, int32_t ends[2][2]);

/* ---- orient.c ---- */

void surface_orient(CboneRun *run, CboneModel *m);

/* ---- supports.c ---- */

/* Fills in `fixed` and `tangent`, and refuses a model that they leave free to move. */
void supports_apply(CboneRun *run, CboneModel *m);
/* What each rigid motion about `centre`, with lengths in that unit, gives a point's unknown. There
 * are as many motions as a point has unknowns. */
void rigid_motions(const CboneModel *m, ptrdiff_t point, int unknown, ptrdiff_t centre, double unit,
                   double motions[6]);

/* ---- cell.c ---- */

Placed cell_place(const CboneModel *m, ptrdiff_t cell);
/* Checks that the elements fit the mesh, and fills in `specimen` and `mass`. */
void cells_prepare(CboneRun *run, CboneModel *m);
/* Adds K + shift M of a cell to the zeros in k. Thread safe. */
void cell_matrix(const CboneModel *m, ptrdiff_t cell, double shift, double *k);
/* The strains of one action at each corner, in the cell's axes. */
void cell_strains(const CboneModel *m, const Placed *cell, int action, const double *u,
                  double strains[4][3]);
/* Point i of the rule for loads and mass. Returns its area, and the corners' shares of that. */
double cell_sample(const CboneFacet *facet, int i, double share[4]);
/* The place in which the corners have those shares. */
void cell_position(const CboneModel *m, const Placed *cell, const double share[4], double x[3]);

/* ---- loads.c ---- */

void loads_check(CboneRun *run, const CboneModel *m);
void loads_prepare(CboneRun *run, CboneModel *m);
void loads_at(const CboneModel *m, double t, double *f);
bool load_varies_in_space(const CboneLoad *load);
/* Whether it acts on a cell. Ask in rising order, with a `cursor` that starts at 0. */
bool load_covers(const CboneModel *m, const CboneLoad *load, ptrdiff_t cell, ptrdiff_t *cursor);

/* ---- sampling.c ---- */

/* Warns of a load that the mesh or the time step does not resolve. */
void review_loads(CboneRun *run, const CboneModel *m);

/* ---- system.c ---- */

/* Holds the unknowns in `held` at every point, besides the supported ones. */
CboneStatus system_open(CboneRun *run, const CboneModel *m, double shift, unsigned held, System *s);
/* u, which is the first guess, becomes the answer to f. Returns CBONE_FINISHED if all went well. */
CboneStatus system_solve(CboneRun *run, const System *s, const double *f, double *u);
/* Returns u'K u/2. Adds K u to `force` and |u|'|K||u|/2 to `gross`, unless they are NULL. */
double strain_energy(const CboneModel *m, const double *u, double *force, double *gross);

/* ---- review.c ---- */

/* Warns of a solution that looks spoilt; CBONE_FINISHED unless it is worthless. */
CboneStatus review_solution(CboneRun *run, const CboneModel *m, const double *u, const char *name);

/* ---- modes.c and newmark.c ---- */

CboneStatus modes_discretize(CboneRun *run, CboneModel *m);
CboneStatus modes_find(CboneRun *run, CboneModel *m);
CboneStatus newmark_discretize(CboneRun *run, CboneModel *m);
CboneStatus newmark_step(CboneRun *run, CboneModel *m);
double kinetic_energy(const CboneModel *m);

/* ---- results.c ---- */

/* How far a point has moved. */
double displacement(const CboneModel *m, const double *u, ptrdiff_t point);
double largest_displacement(const CboneModel *m, const double *u);
/* The gauge's reading, or else the largest displacement. */
double deflection(const CboneModel *m);

/* ---- stresses.c ---- */

void report_stresses(CboneRun *run, const CboneModel *m);

#pragma GCC visibility pop

#endif
