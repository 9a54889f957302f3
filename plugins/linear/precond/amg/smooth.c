/* The sweeps of a multigrid cycle. The ranges of rows depend only on the matrix, so the result does
 * not depend on the threads that share them.
 *
 * Between ranges the old values are used, as in Jacobi's method, which need not converge. It does
 * for a positive definite A if twice the divisor exceeds the diagonal plus the couplings to other
 * ranges, so the divisor is enlarged where those are strong.
 */
#include "multigrid.h"

#include <math.h>

enum { RANGE_ENTRIES = 1 << 18, MOST_RANGES = 64 };

static ptrdiff_t range_start(const Smoother *s, int range)
{
    return s->a->rows * range / s->ranges;
}

static int threads_for(const Smoother *s)
{
    return s->ranges > 1 ? cbone_threads(s->a->first[s->a->rows]) : 1;
}

Smoother smoother_new(CboneRun *run, const CboneSparse *a)
{
    Smoother s = {a, 1, CBONE_NEW(run, double, a->rows)};
    double *scale = diagonal_scales(run, a);

    while (s.ranges < MOST_RANGES && a->first[a->rows] / s.ranges > RANGE_ENTRIES)
        s.ranges *= 2;
#pragma omp parallel for num_threads(threads_for(&s))
    for (int range = 0; range < s.ranges; range++)
        for (ptrdiff_t from = range_start(&s, range), to = range_start(&s, range + 1), i = from;
             i < to; i++) {
            const double d = cbone_sparse_at(a, i, i);
            double outside = 0;

            for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
                if (a->column[k] < from || a->column[k] >= to)
                    outside += scale[i] * fabs(a->value[k]) * scale[a->column[k]];
            s.weight[i] = d == 0 ? 0 : 1 / (outside > 0.5 ? d * (0.5 + outside) : d);
        }
    cbone_free(run, scale);
    return s;
}

void smooth_down(const Smoother *s, const double *b, double *x)
{
    const CboneSparse a = *s->a;

#pragma omp parallel for num_threads(threads_for(s))
    for (int range = 0; range < s->ranges; range++)
        for (ptrdiff_t from = range_start(s, range), to = range_start(s, range + 1), i = from;
             i < to; i++) {
            double r = b[i];

            for (ptrdiff_t k = a.first[i]; k < a.first[i + 1] && a.column[k] < i; k++)
                if (a.column[k] >= from)
                    r -= a.value[k] * x[a.column[k]];
            x[i] = s->weight[i] * r;
        }
}

void smooth_up(const Smoother *s, const double *b, const double *start, double *x)
{
    const CboneSparse a = *s->a;

#pragma omp parallel for num_threads(threads_for(s))
    for (int range = 0; range < s->ranges; range++)
        for (ptrdiff_t from = range_start(s, range), to = range_start(s, range + 1), i = to - 1;
             i >= from; i--) {
            double r = b[i];
            ptrdiff_t k = a.first[i];

            for (; k < a.first[i + 1] && a.column[k] <= i; k++)
                r -= a.value[k] * start[a.column[k]];
            /* Backwards, so that the value which was made last is needed last. */
            for (ptrdiff_t at = a.first[i + 1] - 1; at >= k; at--)
                r -= a.value[at] * (a.column[at] < to ? x : start)[a.column[at]];
            x[i] = start[i] + s->weight[i] * r;
        }
}

void multiply_add(double *z, const double *y, double sign, const CboneSparse *a, const double *x)
{
    const CboneSparse own = *a;

#pragma omp parallel for num_threads(cbone_threads(3.0 * own.first[own.rows]))
    for (ptrdiff_t i = 0; i < own.rows; i++)
        z[i] = y[i] + sign * cbone_sparse_row(&own, i, x);
}
