/* Sparse Cholesky by CHOLMOD, for a symmetric positive definite A:  P A P' = L L',  with the
 * permutation P chosen to keep L sparse.
 */
#include "threads.h"

#include <cbone/forms/linear.h>
#include <cholmod.h>
#include <string.h>

typedef struct {
    cholmod_common common;
    cholmod_factor *factor;
    cholmod_dense *x, *y, *e; /* its work space for solving */
} Cholesky;

static void release(void *data)
{
    Cholesky *c = data;

    cholmod_free_factor(&c->factor, &c->common);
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

/* Rows of a symmetric matrix are its columns, so CHOLMOD reads the same arrays. */
static cholmod_sparse one_triangle(const CboneSparse *a)
{
    return (cholmod_sparse){.nrow = a->rows,
                            .ncol = a->rows,
                            .nzmax = a->first[a->rows],
                            .p = a->first,
                            .i = a->column,
                            .x = a->value,
                            .stype = 1,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_REAL,
                            .sorted = true,
                            .packed = true};
}

static CboneStatus discretize(CboneRun *run)
{
    Cholesky *c = cbone_state(run);

    cbone_linear_require_symmetric(run);
    cholmod_sparse a = one_triangle(cbone_linear_matrix(run));
    const double copy = 6.0 * a.nzmax + 64.0 * a.nrow; /* the permuted triangle, and work space */

    blas_follow_openmp();
    cholmod_start(&c->common);
    cbone_defer(run, release, c);
    c->common.print = 0;
    c->common.final_ll = true; /* L D L' would go through an indefinite matrix, unstably */
    c->common.quick_return_if_not_posdef = true;
    cbone_require_memory(run, 2 * copy, "ordering the matrix");
    c->factor = cholmod_analyze(&a, &c->common);
    check(run, c);

    const cholmod_factor *l = c->factor;

    cbone_reserve(
        run,
        copy + (l->is_super ? 8.0 * (l->xsize + l->maxcsize) + 4.0 * l->ssize : 12 * c->common.lnz),
        "the Cholesky factor");
    cbone_progress(run, -1);
    cholmod_factorize(&a, c->factor, &c->common);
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
