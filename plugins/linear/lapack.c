/* LAPACK's dgesv, called as its two halves so that one factorisation serves many solves. It is
 * Gaussian elimination, arranged in blocks that stay in the cache.
 */
#include "dense.h"
#include "threads.h"

#include <lapacke.h>

static void inverse(CboneRun *run, double *x)
{
    const Dense *m = cbone_state(run);

    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', m->n, 1, m->a, m->n, m->pivot, x, m->n);
}

static CboneStatus discretize(CboneRun *run)
{
    Dense *m = cbone_state(run);

    *m = dense_system(run, sizeof(double));
    blas_follow_openmp();
    const int zero =
        m->n > 0 ? LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, m->n, m->n, m->a, m->n, m->pivot) : 0;

    return zero ? dense_singular(run, zero) : cbone_linear_factorised(run, inverse);
}

CBONE_SCHEME(.name = "lapack", .summary = "Dense LU by LAPACK (dgesv)", .form = &cbone_linear,
             .state_size = sizeof(Dense), .discretize = discretize,
             .next = cbone_linear_substitute);
