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

typedef struct {
    const Smoother *s;
    const double *b, *start;
    double *x;
} Sweep;

/* The small levels are visited often, and even a team of one costs a system call. */
static void each_range(Sweep sweep, void (*relax)(Sweep sweep, ptrdiff_t from, ptrdiff_t to))
{
    const Smoother *s = sweep.s;

    if (s->ranges == 1) {
        relax(sweep, 0, s->a->rows);
        return;
    }
#pragma omp parallel for num_threads(threads_for(s))
    for (int range = 0; range < s->ranges; range++)
        relax(sweep, range_start(s, range), range_start(s, range + 1));
}

static void forward(Sweep it, ptrdiff_t from, ptrdiff_t to)
{
    const CboneSparse a = *it.s->a;

    for (ptrdiff_t i = from; i < to; i++) {
        double r = it.b[i];

        for (ptrdiff_t k = a.first[i]; k < a.first[i + 1] && a.column[k] < i; k++)
            if (a.column[k] >= from)
                r -= a.value[k] * it.x[a.column[k]];
        it.x[i] = it.s->weight[i] * r;
    }
}

static void backward(Sweep it, ptrdiff_t from, ptrdiff_t to)
{
    const CboneSparse a = *it.s->a;

    for (ptrdiff_t i = to - 1; i >= from; i--) {
        double r = it.b[i];
        ptrdiff_t k = a.first[i];

        for (; k < a.first[i + 1] && a.column[k] <= i; k++)
            r -= a.value[k] * it.start[a.column[k]];
        /* From the right, so that the value which was made last is needed last. */
        for (ptrdiff_t at = a.first[i + 1] - 1; at >= k; at--)
            r -= a.value[at] * (a.column[at] < to ? it.x : it.start)[a.column[at]];
        it.x[i] = it.start[i] + it.s->weight[i] * r;
    }
}

void smooth_down(const Smoother *s, const double *b, double *x)
{
    each_range((Sweep){s, b, NULL, x}, forward);
}

void smooth_up(const Smoother *s, const double *b, const double *start, double *x)
{
    each_range((Sweep){s, b, start, x}, backward);
}

typedef struct {
    CboneSparse a;
    const double *x, *y;
    double sign, *z;
} Update;

static void update(const void *data, ptrdiff_t from, ptrdiff_t to, double *sums)
{
    const Update u = *(const Update *)data;

    (void)sums;
    for (ptrdiff_t i = from; i < to; i++)
        u.z[i] = u.y[i] + u.sign * cbone_sparse_row(&u.a, i, u.x);
}

void multiply_add(double *z, const double *y, double sign, const CboneSparse *a, const double *x)
{
    cbone_slices(a->rows, 3.0 * a->first[a->rows], update, &(Update){*a, x, y, sign, z}, NULL);
}
