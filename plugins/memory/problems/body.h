/* A quasi-static viscoelastic body on linear or quadratic simplices, in one dimension or three:
 *
 *   -div stress = force,     stress = D (E(x,t) strain(u) - R(x,t) strain(m))
 *   D e = lambda tr(e) I + 2 mu e
 *
 * m is the form's integral over the past. R is the kernel's profile in space, if it has one, times
 * the modulus E if the kernel is relative to that.
 *
 * A kernel that mixes space and time is interpolated by the cells' own shape functions N_a. Each
 * cell then keeps m_a = int k(x_a,t,s) u(s) ds for each of its nodes a, and m = sum_a N_a m_a. So
 * the geometry is integrated once, and no matrix is made for any pair of times.
 */
#ifndef MEMORY_BODY_H
#define MEMORY_BODY_H

#include "guard.h"

#include <cbone/forms/linear.h>

enum { MOST_NODES = CBONE_MOST_CELL_NODES, MOST_GAUSS = 16, MOST_SLOTS = MOST_GAUSS };

/* clang-format off */
#define BODY_PARAMETERS                                                                            \
    MATERIAL_PARAMETERS,                                                                           \
    {"sampling", CBONE_CHOICE, "nodes", "nodes|points",                                            \
     "where a kernel that mixes space and time is evaluated; Gauss points suit one that jumps"},   \
    {"solver", CBONE_NESTED, "auto", "linear", "solves with the stiffness matrix"}
/* clang-format on */

/* Cells of one kind, at their Gauss points. */
typedef struct {
    CboneCellKind kind;
    ptrdiff_t cells;
    int nodes, gauss; /* in a cell */
    int32_t *node;
    double r[MOST_GAUSS][3], w[MOST_GAUSS], shape[MOST_GAUSS][MOST_NODES]; /* the reference cell */
    double *x, *measure;                                                   /* at each point */
    double *gradient; /* of each shape function at each point, in the body's own cells */
    double *normal;   /* at each point of a triangle, by the right-hand rule */
} Cells;

typedef struct Load Load;
struct Load {
    Cells *cells;
    CboneFormula *value[3]; /* per unit of measure; NULL for none */
    bool pressure;          /* value[0] acts against the normal */
    Load *next;
};

typedef struct Stepper Stepper;

typedef struct {
    Material material;
    CboneMesh mesh;
    double lambda, mu;
    bool relative;
    CboneFormula *modulus;
    CboneFormula **held; /* for each unknown: its value, or NULL if it is free */
    Load *loads;
    CboneFormula *forcing;  /* of t, multiplies the loads; or NULL */
    CboneFormula *exact[3]; /* or NULL */

    Cells *cells;
    double *profile; /* at each Gauss point */
    /* For a mixed kernel: how many sites a cell has, which they are, and their shares at a point.
     */
    int slots;
    int32_t *slot;
    double share[MOST_GAUSS][MOST_SLOTS];
    double *E;      /* room for the modulus at each Gauss point */
    double *stress; /* at each node, as body_stress() left it */
    Stepper *stepper;
    Guard guard;
} Body;

/* ---- cells.c ---- */

/* `count` cells of the mesh, by number; the first so many if `list` is NULL. */
Cells *cells_new(CboneRun *run, const CboneMesh *mesh, ptrdiff_t count, const int32_t *list);
/* What three shifts, and three turns about point 0, do to an unknown of a mesh in space. */
void rigid_motions(const CboneMesh *mesh, ptrdiff_t unknown, double motion[6]);

/* ---- body.c ---- */

/* Reads modulus=, kernel= and BODY_PARAMETERS, once `mesh` is set. Nothing is held or loaded. */
void body_read(CboneRun *run, Body *body);
Load *body_add_load(CboneRun *run, Body *body, Cells *cells);
void body_pose(CboneRun *run, Body *body, void (*watch)(CboneRun *, double, double *));
/* Stores the modulus at each Gauss point, and refuses it unless it is positive. */
void body_modulus(CboneRun *run, const Body *body, double t, double *E);
/* f -= int stress : grad v, for each unknown's shape function v. */
void body_resist(const Body *body, const double *E, const double *u, const double *m, double *f);
/* The present stress at the nodes: xx alone, or xx, yy, zz, xy, yz, xz. */
const double *body_stress(CboneRun *run, const Body *body, double t);
/* The L2 norm of the present error. */
double body_error(const Body *body, double t);
/* Adds the view of the two numbers watched, displacement and stress, and sets those values. */
void body_report_history(CboneRun *run);

/* ---- survey.c ---- */

/* Warns if these cells do not resolve the formula, which may be NULL. */
void body_survey(CboneRun *run, const Body *body, const char *name, CboneFormula *formula,
                 const Cells *cells);

/* ---- stepper.c ---- */

CboneStatus body_solve(CboneRun *run, CboneMemoryStep *step);

#endif
