/* The prolongation from a coarser level. On each aggregate the modes B are made orthonormal,
 * B = T B_coarse, so that T carries them exactly. One step of Jacobi then lowers its energy:
 *
 *   P = (I - omega D^-1 A) T,     omega = 4/(3 rho(D^-1 A))
 */
#include "multigrid.h"

#include <math.h>

static void group_into_nodes(CboneRun *run, const CboneLinear *system, Space *space)
{
    space->node = CBONE_NEW(run, int32_t, space->n);
    space->nodes = 0;
    for (ptrdiff_t i = 0; i < space->n; i++) {
        space->node[i] = system->node ? system->node[i] : (int32_t)(i / system->block);
        if (space->node[i] >= space->nodes)
            space->nodes = space->node[i] + 1;
    }
}

/* With no modes given, each of a block's unknowns is taken to be nearly constant. */
Space finest_space(CboneRun *run, const CboneLinear *system)
{
    const ptrdiff_t n = system->n;
    const int block = system->block > 1 && !system->node ? system->block : 1;
    const bool given = system->modes && system->mode_count > 0;
    const int count = given ? system->mode_count : block;
    Space space = {n, n, NULL, count, CBONE_NEW(run, double, (n * count))};

    if (system->node || block > 1)
        group_into_nodes(run, system, &space);
    for (ptrdiff_t i = 0; i < n; i++)
        for (int m = 0; m < count; m++)
            space.modes[i * count + m] =
                given ? system->modes[m * n + i] : count == 1 || i % block == m;
    return space;
}

typedef struct {
    double *modes;
    ptrdiff_t mode_count, size;
    const int32_t *unknown;
} Aggregate;

static double inner(const Aggregate *g, ptrdiff_t l, ptrdiff_t m)
{
    double sum = 0;

    for (ptrdiff_t k = 0; k < g->size; k++)
        sum += g->modes[g->unknown[k] * g->mode_count + l] *
               g->modes[g->unknown[k] * g->mode_count + m];
    return sum;
}

/* Mode `to` <- a (mode l) + b (mode m) */
static void combine(const Aggregate *g, ptrdiff_t to, double a, ptrdiff_t l, double b, ptrdiff_t m)
{
    for (ptrdiff_t k = 0; k < g->size; k++) {
        double *at = g->modes + g->unknown[k] * g->mode_count;

        at[to] = a * at[l] + b * at[m];
    }
}

/* Gram-Schmidt in place, without the modes that depend on others here. Returns how many are left,
 * and stores that many rows of B_coarse. */
static int32_t orthonormalise(const Aggregate *g, double *coarse)
{
    int32_t rank = 0;

    for (ptrdiff_t m = 0; m < g->mode_count; m++) {
        const double whole = sqrt(inner(g, m, m));

        for (ptrdiff_t l = 0; l < rank; l++) {
            coarse[l * g->mode_count + m] = inner(g, l, m);
            combine(g, m, -coarse[l * g->mode_count + m], l, 1, m);
        }
        const double left = rank > 0 ? sqrt(inner(g, m, m)) : whole;

        if (left > 1e-10 * whole && rank < g->size) {
            coarse[rank * g->mode_count + m] = left;
            combine(g, rank++, 1 / left, m, 0, m);
        }
    }
    return rank;
}

/* `group` is the aggregate of each unknown. Each aggregate becomes a node of the coarse space. */
static CboneSparse *tentative(CboneRun *run, const Space *fine, const int32_t *group, Space *coarse)
{
    const ptrdiff_t count = fine->mode_count, most = coarse->nodes * count;
    CboneSparse *q = membership(run, fine->n, group, coarse->nodes);
    CboneSparse *members = cbone_sparse_transpose(run, q);
    int32_t *first = CBONE_NEW(run, int32_t, coarse->nodes + 1); /* of each one's unknowns */

    cbone_sparse_free(run, q);
    coarse->modes = CBONE_NEW(run, double, (most * count));
    coarse->node = count > 1 ? CBONE_NEW(run, int32_t, most) : NULL;
    for (int32_t g = 0; g < coarse->nodes; g++) {
        const Aggregate one = {fine->modes, count, members->first[g + 1] - members->first[g],
                               members->column + members->first[g]};

        first[g + 1] = first[g] + orthonormalise(&one, coarse->modes + first[g] * count);
        for (ptrdiff_t j = first[g]; coarse->node && j < first[g + 1]; j++)
            coarse->node[j] = g;
    }
    coarse->n = first[coarse->nodes];
    cbone_sparse_free(run, members);

    CboneSparse *t = cbone_sparse_new(run, fine->n, coarse->n, fine->n * count);

    for (int32_t i = 0, k = 0; i < fine->n; t->first[++i] = k)
        for (int32_t m = 0; group[i] >= 0 && m < first[group[i] + 1] - first[group[i]]; m++) {
            t->column[k] = first[group[i]] + m;
            t->value[k++] = fine->modes[i * count + m];
        }
    if (!coarse->node)
        coarse->nodes = coarse->n;
    cbone_free(run, first);
    return t;
}

/* rho(D^-1 A) by a few steps of the power method, which falls a little short of it. */
static double spectral_radius(CboneRun *run, const CboneSparse *a, const double *scale)
{
    const ptrdiff_t n = a->rows;
    double *x = CBONE_NEW(run, double, n), *y = CBONE_NEW(run, double, n), rho = 1;
    uint32_t noise = 1;

    for (ptrdiff_t i = 0; i < n; i++) {
        noise = noise * 1664525U + 1013904223U;
        x[i] = scale[i] * (0x1p-32 * noise - 0.5);
    }
    for (int step = 0, steps = 6; step < steps; step++) {
        const double xax = cbone_sparse_multiply(a, x, y);

#pragma omp parallel for num_threads(cbone_threads(2.0 * n))
        for (ptrdiff_t i = 0; i < n; i++)
            x[i] = scale[i] * y[i] * scale[i];
        if (step == steps - 1)
            rho = fabs(cbone_vector_dot(n, x, y) / xax);
    }
    cbone_free(run, x);
    cbone_free(run, y);
    return rho > 1 ? 1.1 * rho : 1.1;
}

static CboneSparse *smoothed(CboneRun *run, const CboneSparse *a, const CboneSparse *t)
{
    double *scale = diagonal_scales(run, a);
    const double omega = 4 / (3 * spectral_radius(run, a, scale));

    cbone_free(run, scale);
    CboneSparse *p = sparse_product(run, a, t);

#pragma omp parallel for num_threads(cbone_threads(4.0 * p->first[p->rows]))
    for (ptrdiff_t i = 0; i < p->rows; i++) {
        const double d = cbone_sparse_at(a, i, i), factor = d != 0 ? -omega / d : 0;

        for (ptrdiff_t k = p->first[i]; k < p->first[i + 1]; k++)
            p->value[k] = cbone_sparse_at(t, i, p->column[k]) + factor * p->value[k];
    }
    return p;
}

CboneSparse *prolongation(CboneRun *run, const CboneSparse *a, Space *space, double strength)
{
    Space coarse = {.mode_count = space->mode_count};
    int32_t *of_node = aggregate(run, a, space, strength, &coarse.nodes);

    for (ptrdiff_t i = 0; space->node && i < space->n; i++)
        space->node[i] = of_node[space->node[i]];
    CboneSparse *t = tentative(run, space, space->node ? space->node : of_node, &coarse);
    const bool coarser = coarse.n > 0 && coarse.n < space->n;

    cbone_free(run, of_node);
    cbone_free(run, space->node);
    cbone_free(run, space->modes);
    *space = coarse;
    CboneSparse *p = coarser ? smoothed(run, a, t) : NULL;

    cbone_sparse_free(run, t);
    return p;
}
