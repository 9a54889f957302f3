/* Gaussian elimination with partial pivoting, for the matrices whose chain would be unstable.
 * Numbering the unknowns 0, n-1, 1, n-2, ... folds a periodic matrix into a band of five diagonals.
 */
#include "solver.h"

#include <cbone/kit/simd.h>
#include <float.h>
#include <math.h>

enum { BELOW = 2, ABOVE = 4 }; /* exchanging rows widens the band above the diagonal */

struct Pivoted {
    double band[BELOW + 1 + ABOVE];
    double scale; /* brings the row to size 1 */
    double x;
    int exchange; /* with the row this far below */
};

static ptrdiff_t folded(ptrdiff_t n, ptrdiff_t j)
{
    return 2 * j < n ? 2 * j : 2 * (n - 1 - j) + 1;
}

static double *entry(Pivoted *rows, ptrdiff_t i, ptrdiff_t k)
{
    return &rows[i].band[BELOW + k - i];
}

static void exchange(double *a, double *b)
{
    const double old = *a;

    *a = *b;
    *b = old;
}

static void fold(Pivoted *rows, const CboneRows *a, ptrdiff_t n)
{
    for (ptrdiff_t j = 0; j < n; j++) {
        const CboneRow row = cbone_rows_at(a, n, j);
        const double diagonal = row.diagonal - (a->summed ? row.lower + row.upper : 0);
        const double scale = 1 / (fabs(row.lower) + fabs(diagonal) + fabs(row.upper));
        const ptrdiff_t i = folded(n, j);

        rows[i] = (Pivoted){.scale = scale};
        *entry(rows, i, folded(n, j > 0 ? j - 1 : n - 1)) += scale * row.lower;
        *entry(rows, i, i) += scale * diagonal;
        *entry(rows, i, folded(n, j < n - 1 ? j + 1 : 0)) += scale * row.upper;
    }
    for (ptrdiff_t i = n; i < n + ABOVE; i++)
        rows[i] = (Pivoted){0};
}

/* Leaves the multipliers below the diagonal, and the inverse pivots on it. */
static bool eliminate(Pivoted *rows, ptrdiff_t n)
{
    for (ptrdiff_t i = 0; i < n; i++) {
        int best = 0;

        for (int down = 1; down <= BELOW; down++)
            if (fabs(*entry(rows, i + down, i)) > fabs(*entry(rows, i + best, i)))
                best = down;
        rows[i].exchange = best;
        for (ptrdiff_t k = i; k <= i + ABOVE; k++)
            exchange(entry(rows, i, k), entry(rows, i + best, k));
        if (!(fabs(*entry(rows, i, i)) > (double)n * DBL_EPSILON))
            return false;
        const double inverse = *entry(rows, i, i) = 1 / *entry(rows, i, i);

        for (int down = 1; down <= BELOW; down++) {
            const double multiplier = *entry(rows, i + down, i) *= inverse;

            for (ptrdiff_t k = i + 1; k <= i + ABOVE; k++)
                *entry(rows, i + down, k) -= multiplier * *entry(rows, i, k);
        }
    }
    return true;
}

bool pivoted_factor(CboneTridiagonal *t, const CboneRows *a)
{
    if (!t->pivoted) /* with rows of zeros after the last, so that no loop need stop short */
        t->pivoted = CBONE_NEW(t->run, Pivoted, t->n + ABOVE);
    const unsigned saved = cbone_flush_subnormals();

    fold(t->pivoted, a, t->n);
    const bool regular = eliminate(t->pivoted, t->n);

    cbone_restore_subnormals(saved);
    return regular;
}

void pivoted_solve(const CboneTridiagonal *t, const Side *side, double *x)
{
    const unsigned saved = cbone_flush_subnormals();
    const ptrdiff_t n = t->n;
    Pivoted *rows = t->pivoted;

    for (ptrdiff_t from = 0; from < n; from += TILE) {
        double room[TILE];
        const ptrdiff_t count = n - from < TILE ? n - from : TILE;
        const double *b = side_rows(side, from, count, room);

        for (ptrdiff_t j = 0; j < count; j++) {
            Pivoted *row = &rows[folded(n, from + j)];

            row->x = row->scale * b[j];
        }
    }
    for (ptrdiff_t i = 0; i < n; i++) {
        exchange(&rows[i].x, &rows[i + rows[i].exchange].x);
        for (int down = 1; down <= BELOW && i + down < n; down++)
            rows[i + down].x -= *entry(rows, i + down, i) * rows[i].x;
    }
    for (ptrdiff_t i = n - 1; i >= 0; i--) {
        double sum = rows[i].x;

        for (ptrdiff_t k = i + ABOVE; k > i; k--)
            sum -= *entry(rows, i, k) * rows[k].x;
        rows[i].x = sum * *entry(rows, i, i);
    }
    for (ptrdiff_t j = 0; j < n; j++)
        x[j] = rows[folded(n, j)].x + side_kept(side, j);
    cbone_restore_subnormals(saved);
}
