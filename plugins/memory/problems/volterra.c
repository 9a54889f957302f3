/* A scalar Volterra equation of the second kind. */
#include "guard.h"

#include <cbone/kit/quadrature.h>
#include <math.h>

static const CboneParameter parameters[] = {
    {"kernel", CBONE_FORMULA, SMOOTH_KERNEL, "t,s", "the kernel, without its singular factor"},
    {"forcing", CBONE_FORMULA, SMOOTH_FORCING, "t", "what u would be with no memory"},
    MATERIAL_PARAMETERS,
    {"exact", CBONE_FORMULA, NULL, "t", "the solution, to measure the error against"},
    {0}};

enum { PROBED_AT, PROBED_VALUE, PROBED };

typedef struct {
    Material material;
    Guard guard;
    CboneFormula *forcing, *exact;
    double inverse[MOST][MOST]; /* of I - weight */
    const double *probe;
    double *probed;
} Volterra;

/* Within a step, u is the step's own polynomial. */
static void probe_step(const Volterra *problem, const CboneMemoryStep *step)
{
    const double z = step->h > 0 ? (*problem->probe - step->t) / step->h : 1;
    double basis[MOST];

    if (step->h > 0 ? z <= 1e-9 || z > 1.5 : *problem->probe != 0)
        return;
    cbone_lagrange(step->points, step->c, z, basis);
    problem->probed[PROBED_AT] = *problem->probe;
    problem->probed[PROBED_VALUE] = 0;
    for (int l = 0; l < step->points; l++)
        problem->probed[PROBED_VALUE] += basis[l] * step->y[l];
}

/* (I - weight) y = forcing + past. The forcing may have no value at t = 0 itself. */
static CboneStatus solve(CboneRun *run, CboneMemoryStep *step)
{
    Volterra *problem = cbone_posed(run);
    const int n = step->points;
    double b[MOST];

    if (!step->same_weights) {
        for (int j = 0; j < n; j++)
            for (int l = 0; l < n; l++)
                problem->inverse[j][l] = (j == l) - step->weight[j * n + l];
        if (invert_step(run, step, problem->inverse) != CBONE_CONTINUE)
            return CBONE_FAILED;
    }
    for (int j = 0; j < n; j++) {
        const double t = step->t + step->c[j] * step->h;

        b[j] =
            step->past[j] + (step->h > 0 ? cbone_eval : cbone_eval_unchecked)(problem->forcing, &t);
    }
    for (int j = 0; j < n; j++) {
        double sum = 0;

        for (int l = 0; l < n; l++)
            sum += problem->inverse[j][l] * b[l];
        step->y[j] = sum;
    }
    if (problem->probe)
        probe_step(problem, step);
    guard_step(run, &problem->guard, step);
    return CBONE_CONTINUE;
}

static void watch(CboneRun *run, double t, double *numbers)
{
    const Volterra *problem = cbone_posed(run);

    numbers[0] = *problem->material.form.u;
    if (problem->exact)
        numbers[1] = cbone_eval_unchecked(problem->exact, &t);
}

static void setup(CboneRun *run)
{
    Volterra *problem = CBONE_NEW(run, Volterra, 1);
    CboneMemory *form = &problem->material.form;

    material_read(run, &problem->material, 0);
    problem->forcing = cbone_formula(run, "forcing");
    if (cbone_has(run, "exact"))
        problem->exact = cbone_formula(run, "exact");
    else if (all_default(run, parameters, (const char *[]){"kernel", "forcing", "singularity", 0}))
        problem->exact = cbone_formula_parse(run, "exact", SMOOTH_SOLUTION, "t");
    problem->probe = cbone_probe(run, 1);
    if (problem->probe && !(*problem->probe >= 0 && *problem->probe <= form->t_end))
        cbone_refuse(run, "probe=%s is outside the run, which goes from t=0 to %g",
                     cbone_text(run, "probe"), form->t_end);
    problem->probed = cbone_array(run, PROBED);
    problem->probed[PROBED_AT] = NAN;
    problem->guard = guard_new(run, &problem->material);
    guard_follow(run, &problem->guard, "the forcing", problem->forcing, 1, NULL);
    form->n = form->size = 1;
    form->solve = solve;
    form->watch = watch;
    form->watched = problem->exact ? 2 : 1;
    cbone_memory_pose(run, form);
}

static void report_probe(CboneRun *run, const Volterra *problem)
{
    const double t = cbone_clock(run)->t;

    if (*problem->probe >= t)
        cbone_value(run, "probe", *problem->probe == t ? *problem->material.form.u : NAN);
    else if (*problem->probe == problem->probed[PROBED_AT])
        cbone_value(run, "probe", problem->probed[PROBED_VALUE]);
    else
        cbone_refuse(run, "probe=%s is before the checkpoint; give it to the first run",
                     cbone_text(run, "probe"));
}

static void measure(CboneRun *run)
{
    const Volterra *problem = cbone_posed(run);
    const double *series[2], u = *problem->material.form.u;
    const CboneMesh times = cbone_memory_trace(run, series);

    guard_report(run, &problem->guard);
    cbone_value(run, "final", u);
    if (problem->exact)
        cbone_value(run, "error", fabs(u - series[1][times.points - 1]));
    if (problem->probe)
        report_probe(run, problem);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &times, .axis = "t"});
    cbone_field(run, (CboneField){.name = "u", .data = series[0]});
    if (problem->exact)
        cbone_field(run, (CboneField){.name = "exact", .data = series[1], .reference = true});
}

CBONE_PROBLEM(.name = "volterra",
              .summary = "A scalar integral equation with memory, such as creep",
              .equation = "u(t) = forcing(t) + int_0^t kernel(t,s) (t-s)^(-singularity) u(s) ds",
              .form = &cbone_memory, .parameters = parameters, .scheme = "collocation",
              .columns = "final error modes memory", .refine = "steps*2", .error = "error",
              .answer = "final", .setup = setup, .measure = measure);
