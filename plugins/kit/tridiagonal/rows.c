/* Products of a tridiagonal matrix and a vector. */
#include "solver.h"

#include <cbone/kit/simd.h>

CBONE_INLINE double row_times(CboneRow row, bool summed, double left, double middle, double right)
{
    if (summed)
        return row.lower * (left - middle) + row.upper * (right - middle) + row.diagonal * middle;
    return row.lower * left + row.upper * right + row.diagonal * middle;
}

CBONE_INLINE void rows_times(const CboneRow *restrict row, ptrdiff_t stride, bool summed,
                             ptrdiff_t count, const double *restrict f, double *restrict b)
{
    for (ptrdiff_t j = 0; j < count; j++)
        b[j] = row_times(row[j * stride], summed, f[j - 1], f[j], f[j + 1]);
}

CBONE_VECTORISED(inner_rows, (const Side *side, ptrdiff_t from, ptrdiff_t count, double *b),
                 (side, from, count, b))
{
    const CboneRows *a = &side->step->b;
    const double *f = side->f + from, *load = side->step->load;

    if (a->count != side->n && a->summed)
        rows_times(&a->row[a->count / 2], 0, true, count, f, b);
    else if (a->count != side->n)
        rows_times(&a->row[a->count / 2], 0, false, count, f, b);
    else if (a->summed)
        rows_times(&a->row[from], 1, true, count, f, b);
    else
        rows_times(&a->row[from], 1, false, count, f, b);
    if (load)
#pragma omp simd
        for (ptrdiff_t j = 0; j < count; j++)
            b[j] += load[from + j];
}

static double end_row(const Side *side, ptrdiff_t j)
{
    const CboneTridiagonalStep *step = side->step;
    const ptrdiff_t n = side->n;
    const double *f = side->f;

    return row_times(cbone_rows_at(&step->b, n, j), step->b.summed, f[j > 0 ? j - 1 : n - 1], f[j],
                     f[j < n - 1 ? j + 1 : 0]) +
           (step->load ? step->load[j] : 0) + (j == 0 ? step->ends[0] : 0) +
           (j == n - 1 ? step->ends[1] : 0);
}

const double *side_rows(const Side *side, ptrdiff_t from, ptrdiff_t count, double *room)
{
    if (!side->step)
        return side->f + from;
    const bool first = from == 0, last = from + count == side->n;

    if (first)
        room[0] = end_row(side, 0);
    if (last)
        room[count - 1] = end_row(side, side->n - 1);
    if (count > first + last)
        inner_rows(side, from + first, count - first - last, room + first);
    return room;
}

void cbone_rows_multiply(CboneRows a, ptrdiff_t n, const double *x, double *y)
{
    side_rows(&(Side){&(CboneTridiagonalStep){.b = a}, x, n}, 0, n, y);
}
