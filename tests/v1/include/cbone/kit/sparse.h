/* Sparse matrices in compressed rows, with fewer than 2^31 entries. Indices start at 0. */
#ifndef CBONE_KIT_SPARSE_H
#define CBONE_KIT_SPARSE_H

#include <cbone/run.h>

typedef struct {
    ptrdiff_t rows, columns;
    int32_t *first;  /* row i has entries first[i] up to first[i + 1] - 1 */
    int32_t *column; /* rising within each row, with no repeats */
    double *value;
} CboneSparse;

/* Room for that many entries, all zero, for the caller to fill in. */
CboneSparse *cbone_sparse_new(CboneRun *run, ptrdiff_t rows, ptrdiff_t columns, ptrdiff_t entries);
void cbone_sparse_free(CboneRun *run, CboneSparse *a);
CboneSparse *cbone_sparse_transpose(CboneRun *run, const CboneSparse *a);

/* The place of entry (i, j) in `column` and `value`, or -1 if it is not stored. */
ptrdiff_t cbone_sparse_find(const CboneSparse *a, ptrdiff_t i, ptrdiff_t j);
/* Entry (i, j), stored or not. */
double cbone_sparse_at(const CboneSparse *a, ptrdiff_t i, ptrdiff_t j);
/* y = A x. Returns x'y if A is square. */
double cbone_sparse_multiply(const CboneSparse *a, const double *x, double *y);

/* Row i of A times x. */
static inline double cbone_sparse_row(const CboneSparse *a, ptrdiff_t i, const double *x)
{
    double sum = 0;

    __builtin_prefetch(a->value + a->first[i] + 256); /* for the rows to come */
    __builtin_prefetch(a->column + a->first[i] + 256);
    for (ptrdiff_t k = a->first[i], end = a->first[i + 1]; k < end; k++) {
        sum += a->value[k] * x[a->column[k]];
        __asm__ volatile(""); /* vector code would only slow rows as short as these */
    }
    return sum;
}

/* ---- From entries in any order. Start with {0}. ---- */

typedef struct {
    ptrdiff_t count, room;
    int32_t *row, *column;
    double *value;
} CboneTriplets;

void cbone_triplets_add(CboneRun *run, CboneTriplets *list, ptrdiff_t i, ptrdiff_t j, double value);
/* Entries at one place add up. Frees the list's arrays, and leaves it empty. */
CboneSparse *cbone_sparse_from(CboneRun *run, ptrdiff_t rows, ptrdiff_t columns,
                               CboneTriplets *list);

/* ---- From finite elements ---- */

typedef struct {
    ptrdiff_t count;
    int size;             /* unknowns in each element; with `first`, the most in any */
    const int32_t *first; /* NULL, or element e has unknown[first[e]] up to [first[e + 1] - 1] */
    /* Element after element. A negative one is held at zero: its row and column are left out. */
    const int32_t *unknown;
    /* Adds the m x m matrix of element e, row after row, to the zeros in k. It runs on several
     * threads at once, so it calls no service of the run. */
    void (*matrix)(const void *data, ptrdiff_t e, double *k);
    const void *data;
} CboneElements;

/* The unknowns of element e, of which there are m. */
static inline const int32_t *cbone_element_unknowns(const CboneElements *all, ptrdiff_t e, int *m)
{
    *m = all->first ? all->first[e + 1] - all->first[e] : all->size;
    return all->unknown + (all->first ? all->first[e] : e * all->size);
}

/* The n x n sum of the elements' matrices. */
CboneSparse *cbone_sparse_assemble(CboneRun *run, ptrdiff_t n, const CboneElements *elements);
/* y = A x without storing A, and the sum of the sizes of each row's terms unless `size` is NULL. */
void cbone_elements_multiply(CboneRun *run, ptrdiff_t n, const CboneElements *elements,
                             const double *x, double *y, double *size);

#endif
