/* Incomplete factors, M = (I + L) D (I + U), with L strictly lower and U strictly upper. */
#ifndef LINEAR_PRECOND_INCOMPLETE_H
#define LINEAR_PRECOND_INCOMPLETE_H

#include <cbone/forms/preconditioner.h>
#include <math.h>

typedef struct {
    CboneSparse *l, *u;
    double *inverse; /* of D */
} Incomplete;

/* A copy of the entries below the diagonal if side = -1, or of those above if side = 1. */
static inline CboneSparse *triangle(CboneRun *run, const CboneSparse *a, int side)
{
    int32_t count = 0;

    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            count += side * (a->column[k] - i) > 0;
    CboneSparse *t = cbone_sparse_new(run, a->rows, a->rows, count);

    count = 0;
    for (ptrdiff_t i = 0; i < a->rows; t->first[++i] = count)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (side * (a->column[k] - i) > 0) {
                t->column[count] = a->column[k];
                t->value[count++] = a->value[k];
            }
    return t;
}

/* Whether a pivot is more than what rounding leaves of the diagonal entry that it came from. */
static inline bool is_pivot(double pivot, double diagonal)
{
    return fabs(pivot) > 1e-14 * fabs(diagonal) && isfinite(pivot);
}

static inline CboneStatus zero_pivot(CboneRun *run, ptrdiff_t row)
{
    return cbone_stop(run, CBONE_FAILED,
                      "zero pivot in row %td of precond=%s, which exchanges no rows; use lu, or "
                      "another precond=",
                      row + 1, cbone_scheme_name(run));
}

/* The `next` of a scheme whose state is an Incomplete. */
static inline CboneStatus substitute(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);
    const Incomplete *f = cbone_state(run);
    double *z = m->z;

    for (ptrdiff_t i = 0; i < m->n; i++)
        z[i] = m->r[i] - cbone_sparse_row(f->l, i, z);
    for (ptrdiff_t i = m->n - 1; i >= 0; i--)
        z[i] = f->inverse[i] * z[i] - cbone_sparse_row(f->u, i, z);
    return CBONE_FINISHED;
}

#endif
