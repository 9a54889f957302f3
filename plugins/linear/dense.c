/* Gaussian elimination, written out. Step k brings the largest entry of column k to the diagonal,
 * and takes multiples of that row from those below:
 *
 *   l[i][k] = a[i][k]/a[k][k]        a[i][j] <- a[i][j] - l[i][k] a[k][j],   i, j > k
 */
#include "dense.h"

#include <cbone/kit/simd.h>
#include <math.h>

Dense dense_copy(CboneRun *run, const CboneSparse *a)
{
    const ptrdiff_t n = a->rows;
    const Dense m = {n, CBONE_NEW(run, double, (n * n)), CBONE_NEW(run, int32_t, n)};

    for (ptrdiff_t i = 0; i < n; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            m.a[a->column[k] * n + i] = a->value[k];
    return m;
}

Dense dense_system(CboneRun *run, double bytes_each)
{
    const ptrdiff_t n = cbone_linear_of(run)->n;

    cbone_require_memory(run, bytes_each * (double)n * (double)n,
                         cbone_format(run,
                                      "%s is a dense method (lu is a sparse one), and for %td "
                                      "unknowns it",
                                      cbone_scheme_name(run), n));
    return dense_copy(run, cbone_linear_matrix(run));
}

CboneStatus dense_singular(CboneRun *run, ptrdiff_t column)
{
    return cbone_stop(run, CBONE_FAILED,
                      "zero pivot in column %td: the matrix is singular, so the system has no "
                      "unique solution; look for dependent rows or a missing constraint",
                      column);
}

static void exchange(double *x, ptrdiff_t i, ptrdiff_t j)
{
    const double first = x[i];

    x[i] = x[j];
    x[j] = first;
}

/* x <- x - a y */
CBONE_VECTORISED(subtract, (ptrdiff_t n, double *x, double a, const double *y), (n, x, a, y))
{
    if (a == 0)
        return;
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++)
        x[i] -= a * y[i];
}

/* What step k does to another column, or to a right-hand side. */
static void apply_step(const Dense *m, ptrdiff_t k, double *x)
{
    if (m->pivot[k] != k)
        exchange(x, k, m->pivot[k]);
    subtract(m->n - k - 1, x + k + 1, x[k], m->a + k * m->n + k + 1);
}

ptrdiff_t dense_eliminate(CboneRun *run, const Dense *m)
{
    const ptrdiff_t n = m->n;

    for (ptrdiff_t k = 0; k < n; k++) {
        double *column = m->a + k * n;
        ptrdiff_t largest = k;

        for (ptrdiff_t i = k + 1; i < n; i++)
            if (fabs(column[i]) > fabs(column[largest]))
                largest = i;
        if (column[largest] == 0)
            return k + 1;
        m->pivot[k] = (int32_t)largest;
        exchange(column, k, largest);
        for (ptrdiff_t i = k + 1; i < n; i++)
            column[i] /= column[k];
#pragma omp parallel for num_threads(cbone_threads((double)(n - k) * (double)(n - k)))
        for (ptrdiff_t j = k + 1; j < n; j++)
            apply_step(m, k, m->a + j * n);
        cbone_progress(run, -1);
    }
    return 0;
}

void dense_substitute(const Dense *m, double *x)
{
    for (ptrdiff_t k = 0; k < m->n; k++)
        apply_step(m, k, x);
    for (ptrdiff_t k = m->n - 1; k >= 0; k--) {
        x[k] /= m->a[k * m->n + k];
        subtract(k, x, x[k], m->a + k * m->n);
    }
}
