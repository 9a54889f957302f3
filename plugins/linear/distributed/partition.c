/* METIS makes parts of equal size with short borders. */
#include "parts.h"

#include <cbone/ranks.h>
#include <metis.h>

/* Item i has entry[first[i]] up to entry[first[i + 1] - 1]. */
typedef struct {
    idx_t *first, *entry;
} Lists;

static Lists lists_new(CboneRun *run, ptrdiff_t items, ptrdiff_t entries)
{
    return (Lists){CBONE_NEW(run, idx_t, items + 1), CBONE_NEW(run, idx_t, entries)};
}

/* The nodes of each element. One unknown stands for its node, which is much less work for METIS. */
static Lists nodes_of_elements(CboneRun *run, const CboneLinear *system)
{
    const CboneElements *elements = system->elements;
    const Lists of = lists_new(run, elements->count, elements->count * elements->size);
    const int32_t *node = system->node;
    idx_t count = 0;
    int m;

    for (ptrdiff_t e = 0; e < elements->count; of.first[++e] = count) {
        const int32_t *u = cbone_element_unknowns(elements, e, &m);

        for (int i = 0; i < m; i++)
            if (u[i] >= 0 && !(node && u[i] > 0 && node[u[i]] == node[u[i] - 1]) &&
                !(system->block > 1 && u[i] % system->block))
                of.entry[count++] = u[i];
    }
    return of;
}

/* METIS needs every edge from both ends. */
static Lists neighbours_of_rows(CboneRun *run, const CboneSparse *a)
{
    const Lists of = lists_new(run, a->rows, a->first[a->rows]);
    idx_t count = 0;

    for (ptrdiff_t i = 0; i < a->rows; of.first[++i] = count)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (a->column[k] != i && cbone_sparse_find(a, a->column[k], i) >= 0)
                of.entry[count++] = a->column[k];
    return of;
}

static void by_metis(CboneRun *run, idx_t items, idx_t parts, int64_t *part)
{
    const CboneLinear *system = cbone_linear_of(run);
    const Lists of = system->elements ? nodes_of_elements(run, system)
                                      : neighbours_of_rows(run, cbone_linear_matrix(run));
    idx_t *found = CBONE_NEW(run, idx_t, items);
    idx_t nodes = (idx_t)system->n, zero = 0, one = 1, cut;
    Lists graph = of;
    int status = METIS_OK;

    cbone_require_memory(run, 100.0 * of.first[items], "making the parts");
    if (system->elements)
        status = METIS_MeshToDual(&items, &nodes, of.first, of.entry, &one, &zero, &graph.first,
                                  &graph.entry);
    if (status == METIS_OK) {
        status = METIS_PartGraphRecursive(&items, &one, graph.first, graph.entry, NULL, NULL, NULL,
                                          &parts, NULL, NULL, NULL, &cut, found);
        if (system->elements) {
            METIS_Free(graph.first);
            METIS_Free(graph.entry);
        }
    }
    if (status != METIS_OK)
        cbone_decline(run, "METIS could not make %d parts; try another number", (int)parts);
    for (ptrdiff_t i = 0; i < items; i++)
        part[i] = found[i];
    cbone_free(run, found);
    cbone_free(run, of.first);
    cbone_free(run, of.entry);
}

int32_t *partition(CboneRun *run, int count)
{
    const ptrdiff_t items = parts_items(run);
    int64_t *wide = CBONE_NEW(run, int64_t, items);
    int32_t *part = CBONE_NEW(run, int32_t, items);

    if (cbone_rank() == 0 && count > 1 && items >= (ptrdiff_t)8 * count)
        by_metis(run, (idx_t)items, count, wide);
    else if (cbone_rank() == 0) /* METIS leaves very small parts empty, and prints about it */
        for (ptrdiff_t i = 0; i < items; i++)
            wide[i] = i * count / items;
    cbone_ranks_sum_integers(run, wide, items);
    for (ptrdiff_t i = 0; i < items; i++)
        part[i] = (int32_t)wide[i];
    cbone_free(run, wide);
    return part;
}
