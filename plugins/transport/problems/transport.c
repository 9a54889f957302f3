/* Transport in one dimension. */
#include "../examine/examine.h"
#include "exact.h"

static const CboneParameter parameters[] = {
    {"velocity", CBONE_FORMULA, "0", "x,t", "u, which carries f along"},
    {"diffusion", CBONE_FORMULA, "0", "x,t", "D, which spreads it; at least 0"},
    {"nonlinearity", CBONE_REAL, "0", NULL, "c, which steepens it"},
    {"dispersion", CBONE_REAL, "0", NULL, "b, which breaks it into waves"},
    {"flux", CBONE_FORMULA, "0", "f", "F, any further flux"},
    {"source", CBONE_FORMULA, "0", "x,t,f", "s, a source or reaction"},
    CBONE_DOMAIN_PARAMETERS,
    CBONE_TIME_PARAMETERS,
    CBONE_SHAPE_PARAMETERS,
    CBONE_END_PARAMETERS,
    {"exact", CBONE_FORMULA, NULL, "x,t",
     "the solution to measure errors against, if not built in"},
    {0}};

typedef struct {
    Exact *built_in;
    CboneFormula *typed; /* the user's, or NULL */
    const CboneShape *initial;
    double t;
} Truth;

static CboneFormula *unless_zero(CboneRun *run, const char *name)
{
    CboneFormula *formula = cbone_formula(run, name);
    double value;

    return cbone_formula_constant(formula, &value) && value == 0 ? NULL : formula;
}

/* A formula like erfc(x/sqrt(t)) may have no value at the start. */
static double typed_at(void *data, double x)
{
    const Truth *truth = data;

    if (truth->t == 0 && !isfinite(cbone_eval_unchecked(truth->typed, (double[]){x, 0})))
        return cbone_shape_at(truth->initial, x);
    return CBONE_EVAL(truth->typed, x, truth->t);
}

static void setup(CboneRun *run)
{
    const double c = cbone_real(run, "nonlinearity"), b = cbone_real(run, "dispersion");
    const CboneLine *line = cbone_line_read(run);
    Truth *truth = CBONE_NEW(run, Truth, 1);

    cbone_transport_pose(
        run, &(CboneTransport){.line = line,
                               .initial = cbone_shape_read(run, line, b != 0 ? c / b : 0),
                               .velocity = cbone_coefficient_read(run, "velocity"),
                               .diffusion = cbone_coefficient_read(run, "diffusion"),
                               .nonlinearity = c,
                               .dispersion = b,
                               .flux = unless_zero(run, "flux"),
                               .source = unless_zero(run, "source"),
                               .t_end = cbone_real(run, "t_end"),
                               .dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0,
                               .problem = truth});
    truth->built_in = exact_new(run);
    truth->initial = cbone_transport_of(run)->initial;
    truth->typed = cbone_has(run, "exact") ? cbone_formula(run, "exact") : NULL;
    truth->t = cbone_real(run, "t_end");
    for (ptrdiff_t j = 0; truth->typed && j < line->mesh.points; j += line->n / 4096 + 1)
        typed_at(truth, cbone_line_x(line, j)); /* refused before the work, not after */
}

static void measure(CboneRun *run)
{
    Truth *truth = cbone_transport_of(run)->problem;

    truth->t = cbone_transport_time(run);
    if (truth->typed)
        cbone_transport_measure(run, typed_at, truth);
    else if (exact_prepare(run, truth->built_in, truth->t))
        cbone_transport_measure(run, exact_at, truth->built_in);
    else
        cbone_transport_measure(run, NULL, NULL);
}

static const CboneExtra extras[] = {
    {"stability", 1, &transport_stability}, {"checks", 1, &transport_checks}, {0}};

CBONE_PROBLEM(
        .name = "transport",
        .summary = "Advection, diffusion, steepening, dispersion and reaction on a line",
        .equation =
            "f_t + (u f + c f^2/2 + F(f))_x + b f_xxx = (D f_x)_x + s\n"
            "The Courant number is beta = u dt/dx, and the diffusion number alpha = D dt/dx^2.",
        .form = &cbone_transport, .parameters = parameters, .scheme = "crank-nicolson",
        .columns = "error_max error_l2 mass_drift min max", .refine = "n*2 dt/2",
        .error = "error_l2", .setup = setup, .measure = measure, .extras = extras);
