/* The memory form's part in every step, and the trace of the solution against time. */
#include "weights.h"

#include <cbone/kit/quadrature.h>
#include <cbone/kit/simd.h>
#include <math.h>
#include <string.h>

/* The trace has a series for t, and one for each number watched. It keeps every step at first, and
 * drops every other one whenever it is full, so its size does not depend on the steps to come. */
enum { KEPT = 1024, ROOM = KEPT + 2 };

static int64_t trace_stride(int64_t step)
{
    return step <= KEPT ? 1 : (int64_t)1 << (64 - __builtin_clzll((step - 1) / KEPT));
}

static void record(CboneRun *run, int64_t row)
{
    const CboneMemory *memory = cbone_memory_of(run);
    double numbers[CBONE_MEMORY_MOST_WATCHED];

    memory->trace[row] = cbone_clock(run)->t;
    memory->watch(run, memory->trace[row], numbers);
    for (ptrdiff_t k = 0; k < memory->watched; k++)
        memory->trace[(k + 1) * ROOM + row] = numbers[k];
}

CboneMesh cbone_memory_trace(CboneRun *run, const double **series)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const int64_t step = cbone_clock(run)->step, stride = trace_stride(step);
    const int64_t last = (step + stride - 1) / stride;
    const int skipped = step > 0 && !isfinite(memory->trace[ROOM]); /* no value at t = 0 */

    record(run, last);
    for (ptrdiff_t k = 0; k < memory->watched; k++)
        series[k] = memory->trace + (k + 1) * ROOM + skipped;
    return (CboneMesh){.dimension = 1, .points = last + 1 - skipped, .x = memory->trace + skipped};
}

void cbone_memory_pose(CboneRun *run, CboneMemory *memory)
{
    memory->u = cbone_array(run, memory->n);
    memory->m = cbone_array(run, memory->size);
    memory->trace = cbone_array(run, (ptrdiff_t)(memory->watched + 1) * ROOM);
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
    *step = (CboneMemoryStep){.points = points,
                              .weight = CBONE_NEW(run, double, points * memory->sites * points),
                              .past = CBONE_NEW(run, double, points * memory->size),
                              .y = CBONE_NEW(run, double, points * memory->n),
                              .rules = cbone_memory_rules(run)};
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
        cbone_memory_own_weights(run, step);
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
    record(run, 0);
    return status;
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const int64_t step = cbone_clock(run)->step, stride = trace_stride(step);

    if (stride != trace_stride(step - 1))
        for (ptrdiff_t k = 0; k <= memory->watched; k++)
            for (ptrdiff_t row = 1; row <= KEPT / 2; row++)
                memory->trace[k * ROOM + row] = memory->trace[k * ROOM + 2 * row];
    if ((step & (stride - 1)) == 0)
        record(run, step / stride);
    return said;
}

const CboneForm cbone_memory = {
    .size = sizeof(CboneForm), .name = "memory", .start = start, .after = after};
