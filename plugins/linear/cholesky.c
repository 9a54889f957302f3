/* Sparse Cholesky by CHOLMOD, for a symmetric positive definite A:  P A P' = L L',  with the
 * permutation P chosen to keep L sparse.
 */
#include "supernodal.h"
#include "threads.h"

#include <cbone/forms/linear.h>
#include <string.h>

typedef struct {
    cholmod_common common;
    cholmod_factor *factor, *rival; /* the second only while orderings are compared */
    cholmod_dense *x, *y, *e;       /* its work space for solving */
} Cholesky;

static void release(void *data)
{
    Cholesky *c = data;

    cholmod_free_factor(&c->factor, &c->common);
    cholmod_free_factor(&c->rival, &c->common);
    cholmod_free_dense(&c->x, &c->common);
    cholmod_free_dense(&c->y, &c->common);
    cholmod_free_dense(&c->e, &c->common);
    cholmod_finish(&c->common);
}

static void check(CboneRun *run, const Cholesky *c)
{
    if (c->common.status < CHOLMOD_OK)
        cbone_decline(run, "the Cholesky factor %s; use pcg:precond=amg",
                      c->common.status == CHOLMOD_TOO_LARGE ? "would have more than 2^31 entries"
                                                            : "does not fit in memory");
}

static void inverse(CboneRun *run, double *x)
{
    Cholesky *c = cbone_state(run);
    const size_t n = c->factor->n;
    cholmod_dense b = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = x, .xtype = CHOLMOD_REAL};

    cholmod_solve2(CHOLMOD_A, c->factor, &b, NULL, &c->x, NULL, &c->y, &c->e, &c->common);
    check(run, c);
    memcpy(x, c->x->x, n * sizeof *x);
}

static cholmod_factor *analyse(Cholesky *c, cholmod_sparse *a, int ordering)
{
    c->common.nmethods = 1;
    c->common.method[0].ordering = ordering;
    return cholmod_analyze(a, &c->common);
}

static double factor_bytes(const cholmod_factor *l)
{
    double entries = 0;

    if (l->is_super)
        return 8.0 * (double)(l->xsize + l->maxcsize) + 4.0 * (double)l->ssize;
    for (size_t j = 0; j < l->n; j++)
        entries += ((const int *)l->ColCount)[j];
    return 12 * entries;
}

/* Minimum degree is quick. Nested dissection is better on large meshes, but takes as long to find
 * as several thousand operations for each entry of A. */
static void order(CboneRun *run, Cholesky *c, cholmod_sparse *a)
{
    c->factor = analyse(c, a, CHOLMOD_AMD);
    if (c->factor && c->common.fl <= 6000.0 * (double)a->nzmax)
        return;
    cbone_progress(run, -1);
    c->rival = analyse(c, a, CHOLMOD_METIS);
    if (c->rival && (!c->factor || factor_bytes(c->rival) < factor_bytes(c->factor))) {
        cholmod_free_factor(&c->factor, &c->common);
        c->factor = c->rival;
        c->rival = NULL;
    }
    if (!c->factor)
        check(run, c);
    cholmod_free_factor(&c->rival, &c->common);
}

/* CHOLMOD asks for four threads whatever the machine has, which on fewer cores is ruinous. */
static void factorise(Cholesky *c, cholmod_sparse *a)
{
#pragma omp teams num_teams(1) thread_limit(omp_get_max_threads())
    cholmod_factorize(a, c->factor, &c->common);
}

static CboneStatus discretize(CboneRun *run)
{
    Cholesky *c = cbone_state(run);

    cbone_linear_require_symmetric(run);
    cholmod_sparse a = one_triangle(cbone_linear_matrix(run), -1);
    const double copy = 12.0 * a.nzmax + 64.0 * a.nrow; /* two permuted triangles, and work space */

    blas_follow_openmp();
    cholmod_start(&c->common);
    cbone_defer(run, release, c);
    c->common.print = 0;
    c->common.final_ll = true; /* L D L' would go through an indefinite matrix, unstably */
    c->common.quick_return_if_not_posdef = true;
    memcpy(c->common.nrelax, (size_t[]){16, 32, 64}, sizeof c->common.nrelax); /* wider blocks */
    cbone_require_memory(run, copy, "ordering the matrix");
    order(run, c, &a);

    const cholmod_factor *l = c->factor;

    cbone_reserve(run, copy + factor_bytes(l), "the Cholesky factor");
    cbone_progress(run, -1);
    allocate_factor(c->factor, &c->common);
    check(run, c);
    factorise(c, &a);
    check(run, c);
    if (c->common.status == CHOLMOD_NOT_POSDEF)
        return cbone_stop(
            run, CBONE_FAILED, "the pivot in row %d is not positive: the matrix is %s",
            ((const int *)l->Perm)[l->minor] + 1,
            cbone_linear_of(run)->definite ? "singular to working precision"
                                           : "singular or not positive definite; use lu");
    return cbone_linear_factorised(run, inverse);
}

CBONE_SCHEME(.name = "cholesky",
             .summary = "Sparse Cholesky (CHOLMOD), for symmetric positive definite matrices",
             .form = &cbone_linear, .state_size = sizeof(Cholesky), .discretize = discretize,
             .next = cbone_linear_substitute);
