/* Algebraic multigrid by smoothed aggregation. Relaxation removes the rough part of an error, and
 * the smooth part that it leaves is removed on a coarser level, whose matrix is P'A P:
 *
 *   x = a forward sweep from 0       x <- x + P (P'A P)^-1 P'(b - A x)       a backward sweep
 *
 * The coarse solve is the same cycle again. A level with few entries is visited twice, which costs
 * little and keeps the number of iterations from growing with the number of levels.
 */
#include "../dense.h"
#include "amg/multigrid.h"

#include <string.h>

enum { COARSEST = 120 }; /* unknowns that are solved for directly */

static const CboneParameter parameters[] = {
    {"strength", CBONE_REAL, "0.04", "[0,1)",
     "the least relative size of a coupling that can join two nodes; halved on each level"},
    {0}};

typedef struct Level {
    const CboneSparse *a;
    Smoother smoother;
    Dense direct; /* on the coarsest level, unless that is large or singular */
    struct Level *coarser;
    CboneSparse *p, *pt;
    double *work;
    double *b, *x;            /* on a coarser level */
    double *residual, *again; /* on one that is visited twice */
} Level;

static void cycle(const Level *level, const double *b, double *x);

static void solve_coarse(const Level *level)
{
    cycle(level, level->b, level->x);
    if (!level->again)
        return;
    multiply_add(level->residual, level->b, -1, level->a, level->x);
    cycle(level, level->residual, level->again);
    cbone_vector_add(level->a->rows, level->x, 1, level->x, 1, level->again);
}

static void cycle(const Level *level, const double *b, double *x)
{
    const size_t bytes = sizeof(double) * level->a->rows;

    if (level->direct.a) {
        dense_substitute(&level->direct, memcpy(x, b, bytes));
        return;
    }
    smooth_down(&level->smoother, b, level->work);
    if (level->coarser) {
        multiply_add(x, b, -1, level->a, level->work);
        cbone_sparse_multiply(level->pt, x, level->coarser->b);
        solve_coarse(level->coarser);
        multiply_add(level->work, level->work, 1, level->p, level->coarser->x);
    }
    smooth_up(&level->smoother, b, level->work, x);
}

static Level *coarsen(CboneRun *run, Level *fine)
{
    CboneSparse *ap = sparse_product(run, fine->a, fine->p);
    Level *level = CBONE_NEW(run, Level, 1);
    const ptrdiff_t n = fine->p->columns;

    fine->pt = cbone_sparse_transpose(run, fine->p);
    level->a = sparse_product(run, fine->pt, ap);
    cbone_sparse_free(run, ap);
    level->b = CBONE_NEW(run, double, n);
    level->x = CBONE_NEW(run, double, n);
    if (n > COARSEST && level->a->first[n] < fine->a->first[fine->a->rows] / 5) {
        level->residual = CBONE_NEW(run, double, n);
        level->again = CBONE_NEW(run, double, n);
    }
    return level;
}

static CboneStatus discretize(CboneRun *run)
{
    CboneRun *solver = cbone_preconditioner_of(run)->solver;
    Level *level = cbone_state(run);
    double strength = cbone_real(run, "strength"), *inverse;

    level->a = cbone_linear_matrix(solver);
    if (cbone_linear_inverse_diagonal(solver, "precond=amg", &inverse) != CBONE_CONTINUE)
        return CBONE_FAILED;
    cbone_free(run, inverse);
    Space space = finest_space(run, cbone_linear_of(solver));
    double entries = 0, levels = 0;

    for (; level; level = level->coarser, strength /= 2, levels++) {
        const ptrdiff_t n = level->a->rows;

        if (n > COARSEST && (level->p = prolongation(run, level->a, &space, strength)))
            level->coarser = coarsen(run, level);
        if (n <= COARSEST)
            level->direct = dense_copy(run, level->a);
        if (n <= COARSEST && dense_eliminate(run, &level->direct) != 0)
            level->direct.a = NULL;
        level->smoother = smoother_new(run, level->a);
        level->work = CBONE_NEW(run, double, n);
        entries += level->a->first[n];
    }
    level = cbone_state(run);
    cbone_value(run, "levels", levels);
    cbone_value(run, "complexity", entries / level->a->first[level->a->rows]);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);

    cycle(cbone_state(run), m->r, m->z);
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "amg", .summary = "Algebraic multigrid by smoothed aggregation",
             .form = &cbone_preconditioner, .parameters = parameters, .state_size = sizeof(Level),
             .discretize = discretize, .next = next);
