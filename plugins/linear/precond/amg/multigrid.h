/* The parts of smoothed aggregation. */
#ifndef LINEAR_PRECOND_AMG_MULTIGRID_H
#define LINEAR_PRECOND_AMG_MULTIGRID_H

#include <cbone/forms/preconditioner.h>

/* The unknowns of one level: which node each belongs to, and the vectors that must survive. */
typedef struct {
    ptrdiff_t n, nodes;
    int32_t *node; /* NULL if every unknown is a node of its own */
    int mode_count;
    double *modes; /* mode m at unknown i is modes[i mode_count + m] */
} Space;

/* Gauss-Seidel within each of a fixed number of ranges of rows, and Jacobi between them. */
typedef struct {
    const CboneSparse *a;
    int ranges;
    double *weight; /* about 1/a[i][i] */
} Smoother;

#pragma GCC visibility push(hidden)

/* ---- product.c ---- */

CboneSparse *sparse_product(CboneRun *run, const CboneSparse *a, const CboneSparse *b);

/* ---- aggregate.c ---- */

/* The aggregate of each node, or -1, and how many there are. */
int32_t *aggregate(CboneRun *run, const CboneSparse *a, const Space *space, double strength,
                   ptrdiff_t *count);
/* The matrix with a one at (i, group[i]), unless that is negative. */
CboneSparse *membership(CboneRun *run, ptrdiff_t n, const int32_t *group, ptrdiff_t groups);
/* |a[i][i]|^-1/2, or 0 for a zero. */
double *diagonal_scales(CboneRun *run, const CboneSparse *a);

/* ---- prolong.c ---- */

Space finest_space(CboneRun *run, const CboneLinear *system);
/* P, or NULL if nothing aggregates. Replaces the space by the coarser one. */
CboneSparse *prolongation(CboneRun *run, const CboneSparse *a, Space *space, double strength);

/* ---- smooth.c ---- */

Smoother smoother_new(CboneRun *run, const CboneSparse *a);
/* One forward sweep on A x = b, from zero. */
void smooth_down(const Smoother *s, const double *b, double *x);
/* One backward sweep, from `start`. */
void smooth_up(const Smoother *s, const double *b, const double *start, double *x);
/* z = y + sign A x, where z may be y. */
void multiply_add(double *z, const double *y, double sign, const CboneSparse *a, const double *x);

#pragma GCC visibility pop

#endif
