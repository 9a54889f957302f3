#include "subset.h"

#include <math.h>

typedef struct {
    const CboneElements *all;
    const int32_t *list;
} Subset;

static void listed_matrix(const void *data, ptrdiff_t e, double *k)
{
    const Subset *subset = data;

    subset->all->matrix(subset->all->data, subset->list[e], k);
}

CboneSparse *assemble_subset(CboneRun *run, const CboneElements *all, const int32_t *list,
                             ptrdiff_t count, const int32_t *place, ptrdiff_t n)
{
    int32_t *first = CBONE_NEW(run, int32_t, count + 1);
    int32_t *unknown = CBONE_NEW(run, int32_t, (count * all->size));
    const Subset subset = {all, list};
    int m;

    for (ptrdiff_t e = 0; e < count; e++) {
        const int32_t *u = cbone_element_unknowns(all, list[e], &m);

        for (int i = 0; i < m; i++)
            unknown[first[e] + i] = u[i] >= 0 && place ? place[u[i]] : u[i];
        first[e + 1] = first[e] + m;
    }
    const CboneElements some = {count, all->size, first, unknown, listed_matrix, &subset};
    CboneSparse *a = cbone_sparse_assemble(run, n, &some);

    cbone_free(run, first);
    cbone_free(run, unknown);
    return a;
}

double row_and_size(const CboneSparse *a, ptrdiff_t i, const double *x, double *size)
{
    double sum = 0, sizes = 0;

    for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++) {
        sum += a->value[k] * x[a->column[k]];
        sizes += fabs(a->value[k] * x[a->column[k]]);
    }
    *size = sizes;
    return sum;
}
