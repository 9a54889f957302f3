/* The product of two sparse matrices, by Gustavson's method: row i of A B is the sum of the rows of
 * B that row i of A names. One pass counts the entries, and a second makes them.
 */
#include "multigrid.h"

#include <omp.h>
#include <string.h>

/* seen[j] = i + 1 marks the columns that row i has so far. */
static int32_t count_row(const CboneSparse *a, const CboneSparse *b, int32_t i, int32_t *seen)
{
    int32_t count = 0;

    for (ptrdiff_t k = a->first[i], end = a->first[i + 1]; k < end; k++)
        for (ptrdiff_t at = b->first[a->column[k]], to = b->first[a->column[k] + 1]; at < to;
             at++) {
            count += seen[b->column[at]] != i + 1;
            seen[b->column[at]] = i + 1;
        }
    return count;
}

/* Shell's sort: most rows are short, and nearly in order. */
static void sort(int32_t *columns, ptrdiff_t count)
{
    ptrdiff_t gap = 1;

    while (gap < count / 9)
        gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3)
        for (ptrdiff_t k = gap; k < count; k++) {
            const int32_t column = columns[k];
            ptrdiff_t place = k;

            for (; place >= gap && columns[place - gap] > column; place -= gap)
                columns[place] = columns[place - gap];
            columns[place] = column;
        }
}

static void make_row(const CboneSparse *a, const CboneSparse *b, const CboneSparse *c, int32_t i,
                     int32_t *seen, double *sum)
{
    int32_t *columns = c->column + c->first[i];
    ptrdiff_t count = 0;

    for (ptrdiff_t k = a->first[i], end = a->first[i + 1]; k < end; k++) {
        const double factor = a->value[k];

        for (ptrdiff_t at = b->first[a->column[k]], to = b->first[a->column[k] + 1]; at < to;
             at++) {
            const int32_t j = b->column[at];

            if (seen[j] != i + 1)
                columns[count++] = j;
            seen[j] = i + 1;
            sum[j] += factor * b->value[at];
        }
    }
    sort(columns, count);
    for (ptrdiff_t k = 0; k < count; k++) {
        c->value[c->first[i] + k] = sum[columns[k]];
        sum[columns[k]] = 0;
    }
}

CboneSparse *sparse_product(CboneRun *run, const CboneSparse *a, const CboneSparse *b)
{
    const int threads = cbone_threads(20.0 * a->first[a->rows]);
    const ptrdiff_t width = b->columns;
    int32_t *counts = CBONE_NEW(run, int32_t, a->rows);
    int32_t *seen = CBONE_NEW(run, int32_t, (threads * width));
    double *sum = CBONE_NEW(run, double, (threads * width));
    ptrdiff_t entries = 0;

#pragma omp parallel for num_threads(threads) reduction(+ : entries)
    for (int32_t i = 0; i < a->rows; i++)
        entries += counts[i] = count_row(a, b, i, seen + omp_get_thread_num() * width);
    CboneSparse *c = cbone_sparse_new(run, a->rows, width, entries);

    for (ptrdiff_t i = 0; i < a->rows; i++)
        c->first[i + 1] = c->first[i] + counts[i];
    memset(seen, 0, sizeof(int32_t) * threads * width);
#pragma omp parallel for num_threads(threads)
    for (int32_t i = 0; i < a->rows; i++)
        make_row(a, b, c, i, seen + omp_get_thread_num() * width,
                 sum + omp_get_thread_num() * width);
    cbone_free(run, counts);
    cbone_free(run, seen);
    cbone_free(run, sum);
    cbone_progress(run, -1);
    return c;
}
