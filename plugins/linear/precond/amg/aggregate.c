/* Gathering nodes into aggregates. Nodes i and j are strongly coupled if
 *
 *   |a[i][j]| > strength sqrt(|a[i][i]| |a[j][j]|)
 *
 * with the Frobenius norms of the scaled blocks where a node has several unknowns.
 */
#include "multigrid.h"

#include <math.h>
#include <string.h>

double *diagonal_scales(CboneRun *run, const CboneSparse *a)
{
    double *scale = CBONE_NEW(run, double, a->rows);

#pragma omp parallel for num_threads(cbone_threads(a->first[a->rows]))
    for (ptrdiff_t i = 0; i < a->rows; i++) {
        const double d = fabs(cbone_sparse_at(a, i, i));

        scale[i] = d > 0 ? 1 / sqrt(d) : 0;
    }
    return scale;
}

CboneSparse *membership(CboneRun *run, ptrdiff_t n, const int32_t *group, ptrdiff_t groups)
{
    CboneSparse *q = cbone_sparse_new(run, n, groups, n);

    for (int32_t i = 0, k = 0; i < n; q->first[++i] = k)
        if (group[i] >= 0) {
            q->column[k] = group[i];
            q->value[k++] = 1;
        }
    return q;
}

static CboneSparse *block_norms(CboneRun *run, const CboneSparse *a, const Space *space)
{
    CboneSparse squares = *a, *q = membership(run, a->rows, space->node, space->nodes);
    double *scale = diagonal_scales(run, a);

    squares.value = CBONE_NEW(run, double, a->first[a->rows]);
    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            squares.value[k] = pow(scale[i] * a->value[k] * scale[a->column[k]], 2);
    CboneSparse *by_columns = sparse_product(run, &squares, q),
                *qt = cbone_sparse_transpose(run, q);
    CboneSparse *norms = sparse_product(run, qt, by_columns);

    for (ptrdiff_t k = 0; k < norms->first[norms->rows]; k++)
        norms->value[k] = sqrt(norms->value[k]);
    cbone_free(run, scale);
    cbone_free(run, squares.value);
    cbone_sparse_free(run, q);
    cbone_sparse_free(run, qt);
    cbone_sparse_free(run, by_columns);
    return norms;
}

typedef struct {
    const CboneSparse *a;
    double *scale, strength;
} Graph;

/* Of entry k, in row i; zero on the diagonal. */
static double coupling(const Graph *g, ptrdiff_t i, ptrdiff_t k)
{
    const ptrdiff_t j = g->a->column[k];

    return j == i ? 0 : g->scale[i] * fabs(g->a->value[k]) * g->scale[j];
}

/* A node founds an aggregate with its strong neighbours, if it has some and all are still free. */
static bool found(const Graph *g, ptrdiff_t i, int32_t *group, int32_t number)
{
    const CboneSparse *a = g->a;
    bool any = false;

    for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
        if (coupling(g, i, k) > g->strength) {
            if (group[a->column[k]] >= 0)
                return false;
            any = true;
        }
    for (ptrdiff_t k = a->first[i]; any && k < a->first[i + 1]; k++)
        if (a->column[k] == i || coupling(g, i, k) > g->strength)
            group[a->column[k]] = number;
    return any;
}

/* The aggregate that a node is most strongly coupled to; -1 leaves the node to the smoother. */
static int32_t nearest(const Graph *g, ptrdiff_t i, const int32_t *group)
{
    int32_t best = -1;
    double strongest = 0;

    for (ptrdiff_t k = g->a->first[i]; k < g->a->first[i + 1]; k++)
        if (group[g->a->column[k]] >= 0 && coupling(g, i, k) > strongest) {
            strongest = coupling(g, i, k);
            best = group[g->a->column[k]];
        }
    return best;
}

int32_t *aggregate(CboneRun *run, const CboneSparse *a, const Space *space, double strength,
                   ptrdiff_t *count)
{
    CboneSparse *norms = space->node ? block_norms(run, a, space) : NULL;
    const Graph g = {norms ? norms : a, diagonal_scales(run, norms ? norms : a), strength};
    const ptrdiff_t n = space->nodes;
    int32_t *founded = CBONE_NEW(run, int32_t, n), *group = CBONE_NEW(run, int32_t, n);

    memset(founded, -1, sizeof(int32_t) * n);
    *count = 0;
    for (ptrdiff_t i = 0; i < n; i++)
        *count += founded[i] < 0 && found(&g, i, founded, (int32_t)*count);
#pragma omp parallel for num_threads(cbone_threads(g.a->first[n]))
    for (ptrdiff_t i = 0; i < n; i++)
        group[i] = founded[i] >= 0 ? founded[i] : nearest(&g, i, founded);
    cbone_free(run, founded);
    cbone_free(run, g.scale);
    cbone_sparse_free(run, norms);
    return group;
}
