/* Sums over finite elements. The elements' matrices are made a batch at a time on all threads, and
 * each row is then added to by one thread in the elements' order, so the sum is always the same.
 */
#include <cbone/kit/sparse.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_NUMBERS = 1 << 17, ROWS_TOGETHER = 64 };

/* One row of an element's matrix. `order` lists its m columns by rising unknown. */
typedef struct {
    int32_t row;
    int m;
    const int32_t *unknown, *order;
    const double *k;
} Row;

typedef void (*RowUse)(void *data, const Row *row);

static void make_element(const CboneElements *elements, ptrdiff_t e, double *k, int32_t *order)
{
    int m;
    const int32_t *unknown = cbone_element_unknowns(elements, e, &m);

    memset(k, 0, sizeof(double) * m * m);
    elements->matrix(elements->data, e, k);
    for (int c = 0; c < m; c++) {
        int place = c;

        for (; place > 0 && unknown[order[place - 1]] > unknown[c]; place--)
            order[place] = order[place - 1];
        order[place] = c;
    }
}

static void use_own_rows(Row row, RowUse use, void *data)
{
    const int threads = omp_get_num_threads(), me = omp_get_thread_num();

    for (int r = 0; r < row.m; r++, row.k += row.m) {
        row.row = row.unknown[r];
        if (row.row >= 0 && row.row / ROWS_TOGETHER % threads == me)
            use(data, &row);
    }
}

static void each_row(CboneRun *run, const CboneElements *elements, RowUse use, void *data)
{
    const ptrdiff_t size = elements->size, area = size * size;
    const ptrdiff_t most = BATCH_NUMBERS / (area + 1) + omp_get_max_threads();
    const ptrdiff_t batch = most < elements->count ? most : elements->count;
    double *k = CBONE_NEW(run, double, batch *area);
    int32_t *order = CBONE_NEW(run, int32_t, batch * size);

    for (ptrdiff_t from = 0; from < elements->count; from += batch) {
        const ptrdiff_t count = batch < elements->count - from ? batch : elements->count - from;

#pragma omp parallel num_threads(cbone_threads(10.0 * count * area))
        {
#pragma omp for
            for (ptrdiff_t e = 0; e < count; e++)
                make_element(elements, from + e, k + e * area, order + e * size);
            for (ptrdiff_t e = 0; e < count; e++) {
                Row row = {.order = order + e * size, .k = k + e * area};

                row.unknown = cbone_element_unknowns(elements, from + e, &row.m);
                use_own_rows(row, use, data);
            }
        }
        cbone_progress(run, -1);
    }
    cbone_free(run, k);
    cbone_free(run, order);
}

/* The elements that unknown i is in are element[first[i]] up to element[first[i + 1] - 1]. */
typedef struct {
    ptrdiff_t *first;
    int32_t *element;
} Incidence;

static Incidence incidence(CboneRun *run, ptrdiff_t n, const CboneElements *elements)
{
    Incidence of = {CBONE_NEW(run, ptrdiff_t, n + 1), NULL};
    int m;

    for (ptrdiff_t e = 0; e < elements->count; e++)
        for (const int32_t *u = cbone_element_unknowns(elements, e, &m); m-- > 0;)
            if (u[m] >= 0)
                of.first[u[m]]++;
    for (ptrdiff_t i = 0; i < n; i++)
        of.first[i + 1] += of.first[i];
    of.element = CBONE_NEW(run, int32_t, of.first[n]);
    for (ptrdiff_t e = 0; e < elements->count; e++)
        for (const int32_t *u = cbone_element_unknowns(elements, e, &m); m-- > 0;)
            if (u[m] >= 0)
                of.element[--of.first[u[m]]] = (int32_t)e;
    return of;
}

/* The unknowns of one node are in the same elements, so their rows have the same columns. */
static bool like_the_last(Incidence of, ptrdiff_t i)
{
    const ptrdiff_t count = of.first[i + 1] - of.first[i];

    return i > 0 && count == of.first[i] - of.first[i - 1] &&
           !memcmp(of.element + of.first[i], of.element + of.first[i - 1], sizeof(int32_t) * count);
}

/* Lists the columns of row i, unsorted, and counts them. It sets seen[j] = i + 1 for each. */
static int32_t list_columns(const CboneElements *elements, Incidence of, ptrdiff_t i, int32_t *seen,
                            int32_t *columns)
{
    int32_t count = 0;

    for (ptrdiff_t k = of.first[i]; k < of.first[i + 1]; k++) {
        int m;
        const int32_t *u = cbone_element_unknowns(elements, of.element[k], &m);

        for (int c = 0; c < m; c++)
            if (u[c] >= 0 && seen[u[c]] != i + 1) {
                seen[u[c]] = (int32_t)(i + 1);
                columns[count++] = u[c];
            }
    }
    return count;
}

static int rising(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static CboneSparse *pattern(CboneRun *run, ptrdiff_t n, const CboneElements *elements)
{
    const Incidence of = incidence(run, n, elements);
    int32_t *seen = CBONE_NEW(run, int32_t, n), *columns = CBONE_NEW(run, int32_t, n), count = 0;
    ptrdiff_t entries = 0;

    for (ptrdiff_t i = 0; i < n; i++, entries += count)
        if (!like_the_last(of, i))
            count = list_columns(elements, of, i, seen, columns);
    CboneSparse *a = cbone_sparse_new(run, n, n, entries);

    memset(seen, 0, sizeof(int32_t) * n);
    for (ptrdiff_t i = 0; i < n; i++) {
        if (!like_the_last(of, i)) {
            count = list_columns(elements, of, i, seen, columns);
            qsort(columns, count, sizeof(int32_t), rising);
        }
        memcpy(a->column + a->first[i], columns, sizeof(int32_t) * count);
        a->first[i + 1] = a->first[i] + count;
    }
    cbone_free(run, seen);
    cbone_free(run, columns);
    cbone_free(run, of.first);
    cbone_free(run, of.element);
    return a;
}

static void add_to_matrix(void *data, const Row *row)
{
    const CboneSparse *a = data;
    ptrdiff_t place = a->first[row->row];

    for (int c = 0; c < row->m; c++) {
        const int32_t column = row->unknown[row->order[c]];

        if (column < 0)
            continue;
        while (a->column[place] < column)
            place++;
        a->value[place] += row->k[row->order[c]];
    }
}

CboneSparse *cbone_sparse_assemble(CboneRun *run, ptrdiff_t n, const CboneElements *elements)
{
    CboneSparse *a = pattern(run, n, elements);

    each_row(run, elements, add_to_matrix, a);
    return a;
}

typedef struct {
    const double *x;
    double *y, *size;
} Product;

static void add_to_product(void *data, const Row *row)
{
    const Product *p = data;
    double sum = 0, size = 0;

    for (int c = 0; c < row->m; c++)
        if (row->unknown[c] >= 0) {
            sum += row->k[c] * p->x[row->unknown[c]];
            size += fabs(row->k[c] * p->x[row->unknown[c]]);
        }
    p->y[row->row] += sum;
    if (p->size)
        p->size[row->row] += size;
}

void cbone_elements_multiply(CboneRun *run, ptrdiff_t n, const CboneElements *elements,
                             const double *x, double *y, double *size)
{
    memset(y, 0, sizeof(double) * n);
    if (size)
        memset(size, 0, sizeof(double) * n);
    each_row(run, elements, add_to_product, &(Product){x, y, size});
}
