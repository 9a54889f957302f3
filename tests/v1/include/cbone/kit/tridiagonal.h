/* Tridiagonal systems, plain or periodic: factorised once, then solved as often as needed.
 *
 *     const CboneRow row = {-1, 4, -1};
 *     CboneTridiagonal *a = cbone_tridiagonal_new(run, n);
 *
 *     if (!cbone_tridiagonal_factor(a, (CboneRows){&row, 1, .periodic = true}))
 *         return cbone_stop(run, CBONE_FAILED, "the matrix is singular");
 *     cbone_tridiagonal_solve(a, b, x);
 *
 * Any matrix that is not singular will do. It is solved in parallel segments, with the same bits on
 * any number of threads; one that needs pivoting is solved on one thread. Subnormal numbers count
 * as zero. One solver must not be used by two threads at once.
 */
#ifndef CBONE_KIT_TRIDIAGONAL_H
#define CBONE_KIT_TRIDIAGONAL_H

#include <cbone/run.h>

/* Row j of A x is lower x[j-1] + diagonal x[j] + upper x[j+1]. */
typedef struct {
    double lower, diagonal, upper;
} CboneRow;

typedef struct {
    const CboneRow *row;
    /* How many are given: all n; or 1 for all alike; or 3 for the first, the inner and the last. */
    ptrdiff_t count;
    /* The indices wrap round. Otherwise the first `lower` and the last `upper` count as zero. */
    bool periodic;
    /* `diagonal` holds the sum of the row instead. In a stiff step, (-a, 1 + 2a, -a) loses the 1
     * to rounding, and (-a, 1, -a) does not. */
    bool summed;
} CboneRows;

/* Row j of n as it was given, but for a corner that does not count. */
static inline CboneRow cbone_rows_at(const CboneRows *a, ptrdiff_t n, ptrdiff_t j)
{
    CboneRow row = a->row[a->count == n ? j : a->count == 1 || j == 0 ? 0 : j < n - 1 ? 1 : 2];

    if (!a->periodic && j == 0)
        row.lower = 0;
    if (!a->periodic && j == n - 1)
        row.upper = 0;
    return row;
}

/* y = A x, where y is not x. */
void cbone_rows_multiply(CboneRows a, ptrdiff_t n, const double *x, double *y);

typedef struct CboneTridiagonal CboneTridiagonal;

/* A solver for n >= 1 unknowns. */
CboneTridiagonal *cbone_tridiagonal_new(CboneRun *run, ptrdiff_t n);
/* Replaces its matrix, and keeps no pointer to the rows. Returns false if that is singular to
 * working precision, or not finite. It may take memory from the run, as a service does. */
bool cbone_tridiagonal_factor(CboneTridiagonal *solver, CboneRows a);
/* x = A^-1 b. They may be one array. */
void cbone_tridiagonal_solve(CboneTridiagonal *solver, const double *b, double *x);

/* A whole implicit step in one pass over memory: x = keep f + A^-1 (B f + load). */
typedef struct {
    CboneRows b;
    double keep;
    const double *load; /* n numbers, or NULL */
    double ends[2];     /* further load on the first and the last row */
} CboneTridiagonalStep;

/* x and f may be one array, which is quicker. */
void cbone_tridiagonal_step(CboneTridiagonal *solver, const CboneTridiagonalStep *step,
                            const double *f, double *x);

#endif
