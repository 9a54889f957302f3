/* Compressed rows: making, reading and multiplying them. */
#include <cbone/kit/sparse.h>
#include <cbone/kit/vectors.h>

CboneSparse *cbone_sparse_new(CboneRun *run, ptrdiff_t rows, ptrdiff_t columns, ptrdiff_t entries)
{
    CboneSparse *a = CBONE_NEW(run, CboneSparse, 1);

    cbone_require_memory(run, 4.0 * rows + 12.0 * entries, "the sparse matrix");
    if (rows >= INT32_MAX || columns >= INT32_MAX || entries >= INT32_MAX)
        cbone_decline(run,
                      "a sparse matrix has fewer than 2^31 rows and entries, and this one would "
                      "have %td and %td; make the problem smaller",
                      rows, entries);
    *a = (CboneSparse){rows, columns, CBONE_NEW(run, int32_t, rows + 1),
                       CBONE_NEW(run, int32_t, entries), CBONE_NEW(run, double, entries)};
    return a;
}

void cbone_sparse_free(CboneRun *run, CboneSparse *a)
{
    if (!a)
        return;
    cbone_free(run, a->first);
    cbone_free(run, a->column);
    cbone_free(run, a->value);
    cbone_free(run, a);
}

CboneSparse *cbone_sparse_transpose(CboneRun *run, const CboneSparse *a)
{
    CboneSparse *t = cbone_sparse_new(run, a->columns, a->rows, a->first[a->rows]);

    for (ptrdiff_t k = 0; k < a->first[a->rows]; k++)
        t->first[a->column[k]]++;
    for (ptrdiff_t j = 0; j < t->rows; j++)
        t->first[j + 1] += t->first[j]; /* the end of each row, which is filled backwards */
    for (ptrdiff_t i = a->rows - 1; i >= 0; i--)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++) {
            const ptrdiff_t place = --t->first[a->column[k]];

            t->column[place] = (int32_t)i;
            t->value[place] = a->value[k];
        }
    return t;
}

ptrdiff_t cbone_sparse_find(const CboneSparse *a, ptrdiff_t i, ptrdiff_t j)
{
    ptrdiff_t low = a->first[i], high = a->first[i + 1];

    while (high - low > 8) {
        const ptrdiff_t middle = (low + high) / 2;

        if (a->column[middle] <= j)
            low = middle;
        else
            high = middle;
    }
    for (; low < high; low++)
        if (a->column[low] == j)
            return low;
    return -1;
}

double cbone_sparse_at(const CboneSparse *a, ptrdiff_t i, ptrdiff_t j)
{
    const ptrdiff_t k = cbone_sparse_find(a, i, j);

    return k < 0 ? 0 : a->value[k];
}

typedef struct {
    CboneSparse a;
    const double *x;
    double *y;
} Product;

static void multiply(const void *data, ptrdiff_t from, ptrdiff_t to, double *sums)
{
    const Product p = *(const Product *)data;
    const bool square = p.a.rows == p.a.columns;
    double xy = 0;

    for (ptrdiff_t i = from; i < to; i++) {
        const double y = cbone_sparse_row(&p.a, i, p.x);

        p.y[i] = y;
        if (square)
            xy += p.x[i] * y;
    }
    sums[0] = xy;
}

double cbone_sparse_multiply(const CboneSparse *a, const double *x, double *y)
{
    double sums[CBONE_SUMS];

    cbone_slices(a->rows, 3.0 * a->first[a->rows], multiply, &(Product){*a, x, y}, sums);
    return sums[0];
}
