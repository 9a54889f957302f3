/* Incomplete Cholesky with no fill: M = (I + L) D (I + L'), where L has the pattern of A.
 *
 *   l[i][k] = (a[i][k] - sum_{j<k} l[i][j] d[j] l[k][j])/d[k]
 *   d[i] = a[i][i] - sum_{k<i} l[i][k]^2 d[k]
 *
 * What is left out can make a pivot negative even if A is positive definite. Then the diagonal is
 * enlarged by a factor 1 + shift, and the shift doubled until all pivots are positive.
 */
#include "incomplete.h"

/* Turns f->l from A's entries into L's. Returns the row of a pivot that is not positive, or -1. */
static ptrdiff_t factorise(const Incomplete *f, const double *diagonal, double shift, double *ld)
{
    const CboneSparse *l = f->l;

    for (ptrdiff_t i = 0; i < l->rows; i++) {
        double d = (1 + shift) * diagonal[i];

        for (ptrdiff_t at = l->first[i]; at < l->first[i + 1]; at++) {
            const ptrdiff_t k = l->column[at];

            ld[k] = l->value[at] - cbone_sparse_row(l, k, ld); /* l[i][k] d[k] */
            l->value[at] = ld[k] * f->inverse[k];
            d -= l->value[at] * ld[k];
        }
        for (ptrdiff_t at = l->first[i]; at < l->first[i + 1]; at++)
            ld[l->column[at]] = 0;
        if (d <= 0 || !is_pivot(d, diagonal[i]))
            return i;
        f->inverse[i] = 1 / d;
    }
    return -1;
}

static CboneStatus discretize(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);
    const CboneSparse *a = cbone_linear_matrix(m->solver);
    Incomplete *f = cbone_state(run);

    if (!cbone_linear_symmetric(m->solver))
        cbone_decline(run, "precond=ic0 needs a symmetric matrix; use ilu0");
    double *diagonal = cbone_linear_diagonal(m->solver), *work = CBONE_NEW(run, double, m->n);
    double shift = 0;

    f->inverse = CBONE_NEW(run, double, m->n);
    f->l = triangle(run, a, -1);
    for (ptrdiff_t row; (row = factorise(f, diagonal, shift, work)) >= 0;) {
        /* If A is positive definite, a shift of n makes it diagonally dominant. */
        if (diagonal[row] <= 0 || shift > (double)m->n)
            return cbone_stop(run, CBONE_FAILED,
                              "precond=ic0 finds no positive pivot in row %td: the matrix is not "
                              "positive definite; use gmres or lu",
                              row + 1);
        shift = shift > 0 ? 2 * shift : 1e-3;
        cbone_sparse_free(run, f->l);
        f->l = triangle(run, a, -1);
        cbone_progress(run, -1);
    }
    if (shift > 0)
        cbone_warn(run,
                   "precond=ic0 met a pivot that was not positive, so it shifted the diagonal "
                   "by %g of itself",
                   shift);
    f->u = cbone_sparse_transpose(run, f->l);
    cbone_free(run, diagonal);
    cbone_free(run, work);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "ic0", .summary = "Incomplete Cholesky with no fill",
             .form = &cbone_preconditioner, .state_size = sizeof(Incomplete),
             .discretize = discretize, .next = substitute);
