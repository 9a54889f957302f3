/* The memory form's part in every step, and the trace of the solution against time. */
#include "weights.h"

#include <cbone/kit/quadrature.h>
#include <cbone/kit/simd.h>
#include <math.h>
#include <string.h>

static void record(CboneRun *run)
{
    const CboneMemory *memory = cbone_memory_of(run);
    double numbers[CBONE_MEMORY_MOST_WATCHED];

    memory->watch(run, cbone_clock(run)->t, numbers);
    cbone_trace_fill(memory->trace, cbone_clock(run)->t, numbers);
}

CboneMesh cbone_memory_trace(CboneRun *run, const double **series)
{
    const CboneMemory *memory = cbone_memory_of(run);

    record(run);
    const CboneMesh times = cbone_trace_mesh(memory->trace);
    const int skipped = times.points > 1 && !isfinite(*cbone_trace_column(memory->trace, 0));

    for (int k = 0; k < memory->watched; k++)
        series[k] = cbone_trace_column(memory->trace, k) + skipped; /* if t = 0 has no value */
    return (CboneMesh){.dimension = 1, .points = times.points - skipped, .x = times.x + skipped};
}

void cbone_memory_pose(CboneRun *run, CboneMemory *memory)
{
    memory->u = cbone_array(run, memory->n);
    memory->m = cbone_array(run, memory->size);
    memory->trace = cbone_trace_new(run, memory->watched);
    cbone_trace_extend(memory->trace);
    cbone_pose(run, memory, 0);
}

CboneMemoryStep *cbone_memory_begin(CboneRun *run, int points, const double *c)
{
    const CboneMemory *memory = cbone_memory_of(run);
    CboneMemoryStep *step = CBONE_NEW(run, CboneMemoryStep, 1);
    const CboneClock *clock = cbone_clock_start(run, (CboneStepping){.t_end = memory->t_end,
                                                                     .steps = memory->steps,
                                                                     .grading = memory->grading});

    if (!(clock->dt > 1e-100 * memory->t_end))
        cbone_refuse(run, "grading=%g makes the first step %g long; lower it", memory->grading,
                     clock->dt);
    if (memory->steps > 1 && memory->grading / (double)memory->steps < 1e-14)
        cbone_refuse(run, "grading=%g leaves the last steps no length; raise it", memory->grading);
    *step = (CboneMemoryStep){.points = points,
                              .weight = CBONE_NEW(run, double, points * memory->sites * points),
                              .past = CBONE_NEW(run, double, points * memory->size),
                              .y = CBONE_NEW(run, double, points * memory->n),
                              .rules = memory_rules(run)};
    cbone_gauss_radau(points, step->c, NULL);
    cbone_rule_move(points, 0, 1, step->c, NULL);
    if (c)
        memcpy(step->c, c, points * sizeof(double));
    return step;
}

void cbone_memory_advance(CboneRun *run, CboneMemoryStep *step)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const CboneClock *clock = cbone_clock(run);

    step->same_weights = memory->convolution && step->h == clock->dt;
    step->t = clock->t;
    step->h = clock->dt;
    if (!step->same_weights)
        memory_own_weights(run, step);
    memset(step->past, 0, step->points * memory->size * sizeof(double));
}

CBONE_VECTORISED(add_scalars, (ptrdiff_t count, const double *k, const double *u, double *m),
                 (count, k, u, m))
{
    double sum = 0;

#pragma omp simd reduction(+ : sum)
    for (ptrdiff_t i = 0; i < count; i++)
        sum += k[i] * u[i];
    *m += sum;
}

CBONE_VECTORISED(add_vectors,
                 (ptrdiff_t count, ptrdiff_t n, const double *k, const double *u, double *m),
                 (count, n, k, u, m))
{
    for (ptrdiff_t i = 0; i < count; i++)
#pragma omp simd
        for (ptrdiff_t b = 0; b < n; b++)
            m[b] += k[i] * u[i * n + b];
}

void cbone_memory_add(const CboneMemory *memory, ptrdiff_t count, const double *k, const double *u,
                      double *m)
{
    if (memory->add)
        for (ptrdiff_t i = 0; i < count; i++)
            memory->add(memory, k + i * memory->sites, u + i * memory->n, m);
    else if (memory->n == 1 && count > CBONE_MEMORY_MOST_POINTS)
        add_scalars(count, k, u, m);
    else if (memory->n == 1)
        for (ptrdiff_t i = 0; i < count; i++)
            *m += k[i] * u[i];
    else
        add_vectors(count, memory->n, k, u, m);
}

CboneStatus cbone_memory_solve(CboneRun *run, CboneMemoryStep *step)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const ptrdiff_t last = step->points - 1;
    const CboneStatus status = memory->solve(run, step);
    bool finite = true;

    if (status != CBONE_CONTINUE)
        return status;
    for (ptrdiff_t i = 0; i < memory->n; i++) {
        memory->u[i] = step->y[last * memory->n + i];
        finite &= isfinite(memory->u[i]) != 0;
    }
    for (ptrdiff_t i = 0; i < memory->size; i++)
        memory->m[i] = step->past[last * memory->size + i];
    if (step->h == 0)
        return CBONE_CONTINUE;
    cbone_memory_add(memory, step->points, step->weight + last * step->points * memory->sites,
                     step->y, memory->m);
    return finite ? CBONE_CONTINUE
                  : cbone_stop(run, CBONE_UNSTABLE,
                               "the solution overflows at t=%g; if the kernel should not make it "
                               "grow so, raise steps",
                               step->t + step->h);
}

static CboneStatus start(CboneRun *run)
{
    const CboneMemory *memory = cbone_memory_of(run);
    CboneMemoryStep instant = {.points = 1,
                               .c = {1},
                               .weight = CBONE_NEW(run, double, memory->sites),
                               .past = memory->m,
                               .y = CBONE_NEW(run, double, memory->n)};
    const CboneStatus status = cbone_memory_solve(run, &instant);

    cbone_free(run, instant.weight);
    cbone_free(run, instant.y);
    record(run);
    return status;
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    if (cbone_trace_extend(cbone_memory_of(run)->trace))
        record(run);
    return said;
}

const CboneForm cbone_memory = {
    .size = sizeof(CboneForm), .name = "memory", .start = start, .after = after};
