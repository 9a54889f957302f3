/* Compressed rows from entries in any order. */
#include <cbone/kit/sparse.h>

void cbone_triplets_add(CboneRun *run, CboneTriplets *list, ptrdiff_t i, ptrdiff_t j, double value)
{
    if (list->count == list->room) {
        list->room += list->room / 2 + 256;
        list->row = cbone_resize(run, list->row, list->room, sizeof(int32_t));
        list->column = cbone_resize(run, list->column, list->room, sizeof(int32_t));
        list->value = cbone_resize(run, list->value, list->room, sizeof(double));
    }
    list->row[list->count] = (int32_t)i;
    list->column[list->count] = (int32_t)j;
    list->value[list->count++] = value;
}

/* A counting sort by rows, which keeps the list's order within each. */
static void sort_into_rows(const CboneTriplets *list, CboneSparse *a)
{
    for (ptrdiff_t k = 0; k < list->count; k++)
        a->first[list->row[k]]++;
    for (ptrdiff_t i = 0; i < a->rows; i++)
        a->first[i + 1] += a->first[i];
    for (ptrdiff_t k = list->count - 1; k >= 0; k--) {
        const ptrdiff_t place = --a->first[list->row[k]];

        a->column[place] = list->column[k];
        a->value[place] = list->value[k];
    }
}

/* The least rise from one column to the next within a row: 0 for a repeat, negative if unsorted. */
static int32_t least_rise(const CboneSparse *a)
{
    int32_t least = 1;

#pragma omp parallel for reduction(min : least) num_threads(cbone_threads(a->first[a->rows]))
    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i] + 1; k < a->first[i + 1]; k++)
            if (a->column[k] - a->column[k - 1] < least)
                least = a->column[k] - a->column[k - 1];
    return least;
}

static void add_repeats(CboneRun *run, CboneSparse *a)
{
    int32_t kept = 0;

    for (ptrdiff_t i = 0, k = 0; i < a->rows; i++) {
        for (; k < a->first[i + 1]; k++)
            if (kept > a->first[i] && a->column[kept - 1] == a->column[k]) {
                a->value[kept - 1] += a->value[k];
            } else {
                a->column[kept] = a->column[k];
                a->value[kept++] = a->value[k];
            }
        a->first[i + 1] = kept;
    }
    a->column = cbone_resize(run, a->column, kept, sizeof(int32_t));
    a->value = cbone_resize(run, a->value, kept, sizeof(double));
}

CboneSparse *cbone_sparse_from(CboneRun *run, ptrdiff_t rows, ptrdiff_t columns,
                               CboneTriplets *list)
{
    CboneSparse *a = cbone_sparse_new(run, rows, columns, list->count);

    sort_into_rows(list, a);
    cbone_free(run, list->row);
    cbone_free(run, list->column);
    cbone_free(run, list->value);
    *list = (CboneTriplets){0};

    int32_t rise = least_rise(a);

    if (rise < 0) { /* transposing sorts, in linear time */
        CboneSparse *transposed = cbone_sparse_transpose(run, a);

        cbone_sparse_free(run, a);
        a = cbone_sparse_transpose(run, transposed);
        cbone_sparse_free(run, transposed);
        rise = least_rise(a);
    }
    if (rise == 0)
        add_repeats(run, a);
    return a;
}
