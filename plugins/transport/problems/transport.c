/* Transport in one dimension. */
#include <cbone/forms/transport.h>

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

static CboneFormula *unless_zero(CboneRun *run, const char *name)
{
    CboneFormula *formula = cbone_formula(run, name);
    double value;

    return cbone_formula_constant(formula, &value) && value == 0 ? NULL : formula;
}

static void setup(CboneRun *run)
{
    const double c = cbone_real(run, "nonlinearity"), b = cbone_real(run, "dispersion");
    const CboneLine *line = cbone_line_read(run);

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
                               .dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0});
}

static void measure(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const double *f = cbone_transport_levels(run)->f, t = cbone_transport_time(run);
    const bool shifted = !(cbone_needs(run) & ~CBONE_ADVECTION);
    CboneFormula *exact = cbone_has(run, "exact") ? cbone_formula(run, "exact") : NULL;
    double max = -INFINITY, min = INFINITY, mass = 0, mass0 = 0, size = 0, worst = 0, square = 0;

    for (ptrdiff_t j = 0; j < line->mesh.points; j++) {
        const double x = cbone_line_x(line, j), volume = cbone_line_volume(line, j);
        const double e =
            f[j] - (exact ? CBONE_EVAL(exact, x, t)
                          : cbone_shape_at(equation->initial,
                                           shifted ? x - equation->velocity->value * t : x));

        max = fmax(max, f[j]);
        min = fmin(min, f[j]);
        mass += volume * f[j];
        mass0 += volume * cbone_shape_at(equation->initial, x);
        size += volume * fabs(cbone_shape_at(equation->initial, x));
        worst = fmax(worst, fabs(e));
        square += volume * e * e;
    }
    cbone_value(run, "max", max);
    cbone_value(run, "min", min);
    cbone_value(run, "mass", mass);
    cbone_value(run, "mass_drift", (mass - mass0) / size);
    if (exact || shifted) {
        cbone_value(run, "error_max", worst);
        cbone_value(run, "error_l2", sqrt(square));
    }
    cbone_view(run, (CboneView){.name = "solution", .mesh = &line->mesh});
    cbone_field(run, (CboneField){.name = "f", .data = f});
}

CBONE_PROBLEM(.name = "transport",
              .summary = "Advection, diffusion, steepening, dispersion and reaction on a line",
              .equation = "f_t + (u f + c f^2/2 + F(f))_x + b f_xxx = (D f_x)_x + s",
              .form = &cbone_transport, .parameters = parameters, .scheme = "crank-nicolson",
              .columns = "error_max error_l2 mass_drift min max", .refine = "n*2 dt/2",
              .error = "error_l2", .setup = setup, .measure = measure);
