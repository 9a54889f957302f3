/* Monte Carlo integration: the volume V times the mean of f at n random points. In any number of
 * dimensions the error falls as 1/sqrt(n):
 *
 *   value = V mean(f)        std_error = |V| sqrt(variance(f)/n)
 *
 * Welford's update gives the variance without cancellation.
 */
#include <cbone/forms/integral.h>
#include <cbone/kit/random.h>
#include <cbone/kit/trace.h>
#include <math.h>

enum { SAMPLES = 100000, BATCH = 1024 };

static const CboneParameter parameters[] = {
    {"seed", CBONE_INTEGER, "1", "[0,inf)", "picks the random numbers"}, {0}};

typedef struct {
    int64_t count;
    double mean, squares, std_error;
    CboneTrace *history;
    double x[BATCH * CBONE_MOST_DIMENSIONS];
} Samples;

static CboneStatus discretize(CboneRun *run)
{
    CboneIntegral *integral = cbone_integral_of(run);
    Samples *s = cbone_state(run);

    if (integral->n == 0)
        integral->n = SAMPLES;
    if (integral->n < 2)
        cbone_decline(run, "monte-carlo takes n samples, and needs at least 2; raise n");
    s->std_error = NAN;
    s->history = cbone_trace_new(run, 2);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    CboneIntegral *integral = cbone_integral_of(run);
    Samples *s = cbone_state(run);
    const int d = integral->dimensions;
    const int64_t batch = integral->n - s->count < BATCH ? integral->n - s->count : BATCH;
    const double side = integral->to - integral->from, volume = pow(side, d);

    cbone_random_uniform((uint64_t)cbone_integer(run, "seed"), 0, (uint64_t)(s->count * d),
                         batch * d, s->x);
    for (double *x = s->x; x < s->x + batch * d; x += d) {
        for (int k = 0; k < d; k++)
            x[k] = integral->from + side * x[k];
        const double f = integral->f(integral->data, x), surprise = f - s->mean;

        if (!isfinite(f))
            cbone_refuse(run,
                         "f is not finite at a random point, where x1=%g; it must be finite "
                         "nearly everywhere between from and to",
                         x[0]);
        s->mean += surprise / (double)++s->count;
        s->squares += surprise * (f - s->mean);
    }
    integral->value = volume * s->mean;
    s->std_error = fabs(volume) * sqrt(s->squares / (double)(s->count - 1) / (double)s->count);
    cbone_trace_add(s->history, (double)s->count, (const double[]){integral->value, s->std_error});
    cbone_progress(run, (double)s->count / (double)integral->n);
    return s->count < integral->n ? CBONE_CONTINUE : CBONE_FINISHED;
}

static void report(CboneRun *run)
{
    const CboneIntegral *integral = cbone_integral_of(run);
    const Samples *s = cbone_state(run);
    const CboneMesh counts = cbone_trace_mesh(s->history);

    cbone_value(run, "std_error", s->std_error);
    cbone_value(run, "evaluations", (double)s->count);
    if (s->count > 0 && s->squares == 0 && integral->from != integral->to)
        cbone_warn(run, "f was the same at every sample; if it differs in some small region, that "
                        "was missed, and std_error does not show it");
    if (counts.points == 0)
        return;
    cbone_view(run, (CboneView){"estimate", &counts, "samples", .style = CBONE_LOG_X});
    cbone_field(run, (CboneField){.name = "value", .data = cbone_trace_column(s->history, 0)});
    cbone_view(run, (CboneView){"error", &counts, "samples", .style = CBONE_LOG_X | CBONE_LOG_Y});
    cbone_field(run, (CboneField){.name = "std_error", .data = cbone_trace_column(s->history, 1)});
}

CBONE_SCHEME(.name = "monte-carlo", .summary = "The mean of f at n random points",
             .form = &cbone_integral, .parameters = parameters, .handles = CBONE_SEVERAL_DIMENSIONS,
             .traits = CBONE_RANDOM, .order = 0.5, .refine = "n*4", .state_size = sizeof(Samples),
             .discretize = discretize, .next = next, .report = report);
