/* Product-integration collocation. On step q, u = sum_l Y[q][l] L_l. The equation holds at each
 * point T_j of the new step i, where the earlier steps give
 *
 *   past[j] = sum_{q<i} sum_l W(T_j,q,l) Y[q][l],     W = int_{step q} k (T_j-s)^(-a) L_l ds
 *
 * So the work grows as the square of the steps, and the memory as their number. For a convolution
 * on equal steps W depends only on i - q, and is integrated once for each lag.
 */
#include <cbone/forms/memory.h>
#include <string.h>

enum { RADAU, EQUAL };

static const CboneParameter parameters[] = {
    CBONE_MEMORY_DEGREE,
    {"points", CBONE_CHOICE, "radau", "radau|equal",
     "within a step; equal spacing takes in both ends, and has a lower order"},
    {0}};

typedef struct {
    CboneMemoryStep *step;
    double *starts, *Y; /* of each step in turn, so that a longer run only adds at the end */
    double *W;          /* for one step; or, by lag, [j][steps - lag] */
    bool by_lag;
    int64_t lags; /* how many are integrated */
} Collocation;

static CboneStatus discretize(CboneRun *run)
{
    const CboneMemory *memory = cbone_memory_of(run);
    Collocation *at = cbone_state(run);
    const int points = (int)cbone_integer(run, "degree") + 1;
    const bool equal = cbone_choice(run, "points") == EQUAL;
    double c[CBONE_MEMORY_MOST_POINTS];

    if (equal && points == 1)
        cbone_refuse(run, "points=equal takes in both ends of a step, so it needs degree >= 1");
    for (int l = 0; l < points && equal; l++)
        c[l] = l / (points - 1.0);
    at->step = cbone_memory_begin(run, points, equal ? c : NULL);
    at->by_lag = memory->convolution && memory->grading == 1;
    cbone_require_memory(run,
                         8.0 * (double)memory->steps * points *
                             (double)(memory->n + (at->by_lag ? points * memory->sites : 0)),
                         "keeping the whole past (which fast-history does not)");
    at->starts = cbone_array(run, memory->steps);
    at->Y = cbone_array(run, memory->steps * points * memory->n);
    at->W =
        CBONE_NEW(run, double, (at->by_lag ? points * memory->steps : 1) * points * memory->sites);
    return CBONE_CONTINUE;
}

static void recall_by_lag(CboneRun *run, Collocation *at, int64_t i)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const CboneMemoryStep *step = at->step;
    const ptrdiff_t each = step->points * memory->sites;
    CboneMemoryStep later = *step;

    for (; at->lags < i; at->lags++) {
        later.t = (double)(at->lags + 1) * step->h;
        for (int j = 0; j < step->points; j++)
            cbone_memory_weights(run, &later, j, 0, step->h,
                                 at->W + ((j + 1) * memory->steps - at->lags - 1) * each);
    }
    for (int j = 0; j < step->points; j++)
        cbone_memory_add(memory, i * step->points, at->W + ((j + 1) * memory->steps - i) * each,
                         at->Y, step->past + j * memory->size);
}

static void recall(CboneRun *run, const Collocation *at, int64_t i)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const CboneMemoryStep *step = at->step;

    for (int64_t q = 0; q < i; q++)
        for (int j = 0; j < step->points; j++) {
            cbone_memory_weights(run, step, j, at->starts[q], at->starts[q + 1], at->W);
            cbone_memory_add(memory, step->points, at->W, at->Y + q * step->points * memory->n,
                             step->past + j * memory->size);
        }
}

static CboneStatus next(CboneRun *run)
{
    Collocation *at = cbone_state(run);
    const int64_t i = cbone_clock(run)->step;
    const ptrdiff_t each = at->step->points * cbone_memory_of(run)->n;

    cbone_memory_advance(run, at->step);
    at->starts[i] = at->step->t;
    if (at->by_lag)
        recall_by_lag(run, at, i);
    else
        recall(run, at, i);
    const CboneStatus status = cbone_memory_solve(run, at->step);

    memcpy(at->Y + i * each, at->step->y, each * sizeof(double));
    return status;
}

CBONE_SCHEME(.name = "collocation", .summary = "Product-integration collocation on Radau points",
             .form = &cbone_memory, .parameters = parameters, .order = 5,
             .stability = "steps must be short against the time in which the solution grows",
             .state_size = sizeof(Collocation), .discretize = discretize, .next = next);
