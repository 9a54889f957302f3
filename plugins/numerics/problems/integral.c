/* A definite integral of a formula. In one dimension, GSL's adaptive quadrature gives the value
 * that errors are measured against, and tells an integral that does not exist from one that does.
 */
#include <cbone/forms/integral.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

enum {
    PIECES = 64,        /* that the adaptive rule starts with, lest it miss a narrow peak */
    MOST_PIECES = 4000, /* that it may end with */
    HOLES = 16,         /* single points where f may be undefined, as sin(x)/x is at 0 */
    PLOTTED = 512
};

static const CboneParameter parameters[] = {
    {"f", CBONE_FORMULA, "sin(x^2)", "x,x1,x2,x3,x4,x5,x6,x7,x8,x9,x10", "the integrand; x is x1"},
    {"from", CBONE_REAL, "0", NULL, "the lower limit, of every variable"},
    {"to", CBONE_REAL, "1", NULL, "the upper limit, of every variable"},
    {"n", CBONE_INTEGER, NULL, "[1,1e12]",
     "the intervals, by default 16; for monte-carlo the samples, by default 1e5"},
    {"dimensions", CBONE_INTEGER, "1", "[1,10]", "the number of variables"},
    {"exact", CBONE_REAL, NULL, NULL,
     "the true value; in one dimension, adaptive quadrature finds it otherwise"},
    {0}};

typedef struct {
    CboneFormula *formula;
    int dimensions;
    double at[1 + CBONE_MOST_DIMENSIONS];
    double exact;       /* NaN if it is not known */
    double size;        /* about the integral of |f| */
    double least, most; /* of its samples */
    int holes;
    double last_hole;
} Integrand;

static double evaluate(void *data, const double *x)
{
    Integrand *f = data;

    f->at[0] = x[0];
    for (int k = 0; k < f->dimensions; k++)
        f->at[k + 1] = x[k];
    return cbone_eval_unchecked(f->formula, f->at);
}

static double patched(double x, void *data)
{
    Integrand *f = data;
    const double value = evaluate(f, &x);

    if (isfinite(value)) {
        f->least = fmin(f->least, value);
        f->most = fmax(f->most, value);
        return value;
    }
    f->holes++;
    f->last_hole = x;
    return 0;
}

static void free_workspace(void *workspace)
{
    gsl_integration_workspace_free(workspace);
}

static double magnitude(double x, void *data)
{
    return fabs(patched(x, data));
}

typedef struct {
    double value, error;
    double worst; /* where the error is largest */
    bool diverges;
} Estimate;

static Estimate adapt(CboneRun *run, gsl_function function, double low, double high,
                      double tolerance)
{
    const double length = high - low, size = ((const Integrand *)function.params)->size;
    double breaks[PIECES + 1];
    Estimate e = {0};

    gsl_set_error_handler_off();
    gsl_integration_workspace *work = gsl_integration_workspace_alloc(MOST_PIECES);

    if (!work)
        cbone_refuse(run, "there is no memory left for adaptive quadrature");
    cbone_defer(run, free_workspace, work);
    for (int i = 0; i <= PIECES; i++)
        breaks[i] = i < PIECES ? low + length * i / PIECES : high;
    const int status = gsl_integration_qagp(&function, breaks, PIECES + 1, tolerance * size,
                                            tolerance, MOST_PIECES, work, &e.value, &e.error);
    size_t worst = 0;

    for (size_t i = 0; i < work->size; i++)
        worst = work->elist[i] > work->elist[worst] ? i : worst;
    const bool at_a_point = work->blist[worst] - work->alist[worst] < 1e-9 * length;

    e.worst = fabs(work->alist[worst]) < 1e-9 * length ? 0 : work->alist[worst];
    e.diverges =
        status == GSL_EDIVERGE || (at_a_point && !(e.error <= 1e-3 * fmax(size, fabs(e.value))));
    return e;
}

static void refuse_divergence(CboneRun *run, Estimate e)
{
    if (e.diverges)
        cbone_refuse(
            run,
            "the integral seems to diverge near x=%.6g; if it does not, give its value with exact=",
            e.worst);
}

static void find_reference(CboneRun *run, Integrand *f, double from, double to)
{
    const double low = fmin(from, to), high = fmax(from, to), plotted_range = f->most - f->least;

    f->least = INFINITY;
    f->most = -INFINITY;
    const Estimate e = adapt(run, (gsl_function){patched, f}, low, high, 1e-13);

    if (f->holes > HOLES)
        cbone_refuse(run, "f is not finite around x=%g; check the formula and the limits",
                     f->last_hole);
    refuse_divergence(run, e);
    if (!(e.error <= 1e-9 * fmax(f->size, fabs(e.value)))) {
        cbone_warn(run, "adaptive quadrature could not settle this integral, so its error is not "
                        "known; use `cbone converge`, or give exact=");
        return;
    }
    /* A plotted point may have touched the foot of a peak that these samples missed. */
    if (f->most - f->least <= 1e-6 * plotted_range && low < high &&
        !cbone_formula_constant(f->formula, NULL)) {
        cbone_warn(run,
                   "f was the same at every sample of adaptive quadrature, so the error is not "
                   "known; if it has a narrow peak, bring from and to closer to that");
        return;
    }
    /* The two sides of a pole may cancel, as those of 1/x do. Those of |f| cannot. */
    if (f->least < 0 && f->most > 0)
        refuse_divergence(run, adapt(run, (gsl_function){magnitude, f}, low, high, 1e-8));
    f->exact = from <= to ? e.value : -e.value;
}

/* The middles of equal cells, which keep clear of a singularity at an end. */
static CboneMesh plotted_points(const CboneIntegral *integral)
{
    const double spacing = fabs(integral->to - integral->from) / PLOTTED;

    return (CboneMesh){.dimension = 1,
                       .points = PLOTTED,
                       .origin = fmin(integral->from, integral->to) + spacing / 2,
                       .spacing = spacing};
}

static void setup(CboneRun *run)
{
    Integrand *f = CBONE_NEW(run, Integrand, 1);
    CboneIntegral *integral = CBONE_NEW(run, CboneIntegral, 1);

    f->formula = cbone_formula(run, "f");
    f->dimensions = (int)cbone_integer(run, "dimensions");
    f->least = INFINITY;
    f->most = -INFINITY;
    f->exact = cbone_has(run, "exact") ? cbone_real(run, "exact") : NAN;
    for (int k = CBONE_MOST_DIMENSIONS; k > f->dimensions; k--)
        if (cbone_formula_uses(f->formula, cbone_format(run, "x%d", k)))
            cbone_refuse(run, "f uses x%d, and dimensions=%d; set dimensions=%d", k, f->dimensions,
                         k);
    *integral = (CboneIntegral){.f = evaluate,
                                .data = f,
                                .dimensions = f->dimensions,
                                .from = cbone_real(run, "from"),
                                .to = cbone_real(run, "to"),
                                .n = cbone_has(run, "n") ? cbone_integer(run, "n") : 0,
                                .value = NAN};
    if (isinf(integral->to - integral->from))
        cbone_refuse(run, "from and to are too far apart for floating point");
    if (f->dimensions == 1) {
        const CboneMesh line = plotted_points(integral);

        for (int i = 0; i < PLOTTED; i++)
            f->size += fabs(patched(cbone_mesh_x(&line, i), f)) * line.spacing;
        if (isnan(f->exact))
            find_reference(run, f, integral->from, integral->to);
    }
    cbone_pose(run, integral, f->dimensions > 1 ? CBONE_SEVERAL_DIMENSIONS : 0);
}

static void measure(CboneRun *run)
{
    const CboneIntegral *integral = cbone_integral_of(run);
    Integrand *f = integral->data;
    const CboneMesh line = plotted_points(integral);
    const double error = fabs(integral->value - f->exact), *probe = cbone_probe(run, f->dimensions);
    double samples[PLOTTED], mean[PLOTTED];

    cbone_chosen(run, "n", (double)integral->n);
    cbone_value(run, "value", integral->value);
    if (!isnan(f->exact))
        cbone_value(run, "error", error);
    if (error > 0.01 * fmax(f->size, fabs(f->exact)) && f->size + fabs(f->exact) > 0)
        cbone_warn(run, "n=%g is too few for two correct digits: the integral is %.6g",
                   (double)integral->n, f->exact);
    if (probe)
        cbone_value(run, "probe", evaluate(f, probe));
    if (f->dimensions > 1)
        return;
    for (int i = 0; i < PLOTTED; i++) {
        samples[i] = patched(cbone_mesh_x(&line, i), f);
        mean[i] = line.spacing > 0 ? integral->value / (integral->to - integral->from) : samples[i];
    }
    cbone_view(run, (CboneView){.name = "integrand", .mesh = &line});
    cbone_field(run, (CboneField){.name = "mean", .data = mean});
    cbone_field(run, (CboneField){.name = "f", .data = samples, .reference = true});
}

CBONE_PROBLEM(.name = "integral", .summary = "A definite integral of your own formula",
              .equation = "value = int_from^to f dx, or over that cube in x1, x2, ...",
              .form = &cbone_integral, .parameters = parameters, .scheme = "gauss",
              .columns = "value error std_error evaluations", .refine = "n*2", .error = "error",
              .answer = "value", .setup = setup, .measure = measure);
