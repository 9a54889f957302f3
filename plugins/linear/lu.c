/* Sparse LU by UMFPACK, for any regular A:  P R A Q = L U,  with R scaling the rows, Q chosen to
 * keep the factors sparse, and P for stability too.
 */
#include "threads.h"

#include <cbone/forms/linear.h>
#include <math.h>
#include <string.h>
#include <umfpack.h>

typedef SuiteSparse_long Index; /* with int, UMFPACK could use only 2 GB */

typedef struct {
    void *symbolic, *numeric;
    double control[UMFPACK_CONTROL], info[UMFPACK_INFO];
    double *b, *work;
    Index *index_work;
} Lu;

static void release(void *data)
{
    Lu *lu = data;

    umfpack_dl_free_symbolic(&lu->symbolic);
    umfpack_dl_free_numeric(&lu->numeric);
}

static void inverse(CboneRun *run, double *x)
{
    Lu *lu = cbone_state(run);

    memcpy(lu->b, x, sizeof *x * cbone_linear_of(run)->n);
    umfpack_dl_wsolve(UMFPACK_A, NULL, NULL, NULL, x, lu->b, lu->numeric, lu->control, NULL,
                      lu->index_work, lu->work);
}

static Index *widened(CboneRun *run, const int32_t *narrow, ptrdiff_t count)
{
    Index *wide = CBONE_NEW(run, Index, count);

    for (ptrdiff_t k = 0; k < count; k++)
        wide[k] = narrow[k];
    return wide;
}

/* Its bound allows for any pivots and can be ten times too high. Where it means to pivot on the
 * diagonal, the count for that is the better guide. */
static double expected_bytes(const double *info)
{
    const double bound = info[UMFPACK_PEAK_MEMORY_ESTIMATE] * info[UMFPACK_SIZE_OF_UNIT];

    if (info[UMFPACK_STRATEGY_USED] == UMFPACK_STRATEGY_SYMMETRIC)
        return fmin(bound, 12 * info[UMFPACK_SYMMETRIC_LUNZ]);
    return bound / 4;
}

static Index factorise(CboneRun *run, Lu *lu, const CboneSparse *a)
{
    const Index n = a->rows;
    CboneSparse *columns = cbone_sparse_transpose(run, a);
    Index *first = widened(run, columns->first, n + 1);
    Index *row = widened(run, columns->column, first[n]);

    cbone_require_memory(run, 32.0 * first[n] + 256.0 * n, "ordering the matrix");
    Index status =
        umfpack_dl_symbolic(n, n, first, row, columns->value, &lu->symbolic, lu->control, lu->info);

    if (status == UMFPACK_OK) {
        cbone_require_memory(run, expected_bytes(lu->info), "the LU factorisation");
        cbone_progress(run, -1);
        status = umfpack_dl_numeric(first, row, columns->value, lu->symbolic, &lu->numeric,
                                    lu->control, lu->info);
    }
    if (status >= UMFPACK_OK)
        cbone_reserve(run, lu->info[UMFPACK_PEAK_MEMORY] * lu->info[UMFPACK_SIZE_OF_UNIT],
                      "the LU factorisation");
    umfpack_dl_free_symbolic(&lu->symbolic);
    cbone_sparse_free(run, columns);
    cbone_free(run, first);
    cbone_free(run, row);
    return status;
}

static CboneStatus discretize(CboneRun *run)
{
    Lu *lu = cbone_state(run);
    const CboneSparse *a = cbone_linear_matrix(run);

    blas_follow_openmp();
    cbone_defer(run, release, lu);
    umfpack_dl_defaults(lu->control);
    lu->control[UMFPACK_IRSTEP] = 0; /* the form refines */
    lu->control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD;
    const Index status = a->rows > 0 ? factorise(run, lu, a) : UMFPACK_OK;

    if (status == UMFPACK_WARNING_singular_matrix)
        return cbone_stop(run, CBONE_FAILED,
                          "zero pivot: the matrix is singular, so the system has no unique "
                          "solution; look for dependent rows or a missing constraint");
    if (status == UMFPACK_ERROR_out_of_memory)
        cbone_decline(run, "the LU factors do not fit in memory; use gmres:precond=ilut");
    if (status != UMFPACK_OK)
        return cbone_stop(run, CBONE_FAILED, "UMFPACK failed with status %ld", (long)status);
    lu->b = CBONE_NEW(run, double, a->rows);
    lu->work = CBONE_NEW(run, double, a->rows);
    lu->index_work = CBONE_NEW(run, Index, a->rows);
    return cbone_linear_factorised(run, inverse);
}

CBONE_SCHEME(.name = "lu", .summary = "Sparse LU (UMFPACK), for any regular matrix",
             .form = &cbone_linear, .state_size = sizeof(Lu), .discretize = discretize,
             .next = cbone_linear_substitute);
