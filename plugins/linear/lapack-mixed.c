/* LAPACK's dsgesv: factorise in single precision, which is twice as fast, and win the digits back
 * with residuals in double precision:
 *
 *   x <- x + (L U)^-1 (b - A x)
 *
 * That converges if cond(A) is below about 1e7; otherwise dsgesv factorises again in double. It is
 * called once, on a trial b, and the factors that it leaves serve every solve.
 */
#include "dense.h"
#include "threads.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { LARGEST = 46340, MOST_REFINEMENTS = 30 }; /* dsgesv counts n (n + 1) in an int */

typedef struct {
    Dense m;
    float *single; /* the factors, and then room for one vector */
    double *b, *r;
} Mixed;

static void inverse_in_double(CboneRun *run, double *x)
{
    const Dense *m = &((Mixed *)cbone_state(run))->m;

    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', m->n, 1, m->a, m->n, m->pivot, x, m->n);
}

static void inverse_by_refinement(CboneRun *run, double *x)
{
    const Mixed *it = cbone_state(run);
    const ptrdiff_t n = it->m.n;
    float *change = it->single + n * n;
    double last = INFINITY;

    memcpy(it->b, x, sizeof(double) * n);
    memcpy(it->r, x, sizeof(double) * n);
    memset(x, 0, sizeof(double) * n);
    for (int step = 0; step < MOST_REFINEMENTS; step++) {
        const double size = cbone_vector_norm(n, it->r); /* keeps r within the range of floats */

        if (size == 0 || (step > 2 && size > 0.9 * last))
            return;
        for (ptrdiff_t i = 0; i < n; i++)
            change[i] = (float)(it->r[i] / size);
        LAPACKE_sgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, it->single, n, it->m.pivot, change, n);
        for (ptrdiff_t i = 0; i < n; i++)
            x[i] += size * change[i];
        cbone_linear_multiply(run, x, it->r);
        cbone_vector_add(n, it->r, 1, it->b, -1, it->r);
        last = size;
    }
}

static CboneStatus discretize(CboneRun *run)
{
    Mixed *it = cbone_state(run);
    const ptrdiff_t n = cbone_linear_of(run)->n;
    int refinements = 0, zero = 0;

    if (n > LARGEST)
        cbone_decline(run,
                      "lapack-mixed is a dense method, and %td unknowns are too large for it "
                      "in memory (%d at most); use lu",
                      n, LARGEST);
    it->m = dense_system(run, sizeof(double) + sizeof(float));
    it->single = CBONE_NEW(run, float, n *(n + 1));
    it->b = CBONE_NEW(run, double, n);
    it->r = CBONE_NEW(run, double, 2 * n);
    for (ptrdiff_t i = 0; i < n; i++)
        it->b[i] = 2 + sin((double)(i * i));
    blas_follow_openmp();
    if (n > 0)
        zero = LAPACKE_dsgesv_work(LAPACK_COL_MAJOR, n, 1, it->m.a, n, it->m.pivot, it->b, n, it->r,
                                   n, it->r + n, it->single, &refinements);
    if (zero)
        return dense_singular(run, zero);
    /* It takes an x that is not a number for converged. */
    if (refinements >= 0 && isfinite(cbone_vector_norm(n, it->r))) {
        cbone_free(run, it->m.a);
        return cbone_linear_factorised(run, inverse_by_refinement);
    }
    if (refinements >= 0 &&
        (zero = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, it->m.a, n, it->m.pivot)))
        return dense_singular(run, zero);
    cbone_free(run, it->single);
    cbone_note(run,
               "single precision is too little for this matrix, so it was factorised in double");
    return cbone_linear_factorised(run, inverse_in_double);
}

CBONE_SCHEME(.name = "lapack-mixed",
             .summary = "Dense LU in single precision, refined in double (dsgesv)",
             .form = &cbone_linear, .state_size = sizeof(Mixed), .discretize = discretize,
             .next = cbone_linear_substitute);
