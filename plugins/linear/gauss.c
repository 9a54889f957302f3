/* Gaussian elimination with partial pivoting on a dense copy of A, in 2 n^3/3 operations. The
 * method is in dense.c.
 */
#include "dense.h"

static void inverse(CboneRun *run, double *x)
{
    dense_substitute(cbone_state(run), x);
}

static CboneStatus discretize(CboneRun *run)
{
    Dense *m = cbone_state(run);

    *m = dense_system(run, sizeof(double));
    const ptrdiff_t zero = dense_eliminate(run, m);

    return zero ? dense_singular(run, zero) : cbone_linear_factorised(run, inverse);
}

CBONE_SCHEME(.name = "gauss", .summary = "Dense Gaussian elimination with partial pivoting",
             .form = &cbone_linear, .state_size = sizeof(Dense), .discretize = discretize,
             .next = cbone_linear_substitute);
