/* A problem for the transport schemes. As it stands it is a wave that drifts and decays,
 *
 *   f_t + u f_x = D f_xx        f = exp(-D k^2 t) sin(k (x - u t)),  k = 2 pi/length
 */
#include <cbone/forms/transport.h>

/* Name, type, default, range, help. The macros stand for the usual rows: n, dt, initial, ... */
static const CboneParameter parameters[] = {{"velocity", CBONE_FORMULA, "1", "x,t", "u"},
                                            {"diffusion", CBONE_FORMULA, "0.1", "x,t", "D"},
                                            CBONE_DOMAIN_PARAMETERS,
                                            CBONE_TIME_PARAMETERS,
                                            {0}};

/* Turns the parameters into the form, which is all that a scheme sees. */
static void setup(CboneRun *run)
{
    const CboneLine *line = cbone_line_even(run, true);
    const char *wave = cbone_format(run, "sin(2*pi*x/%.17g)", line->length);
    CboneShape *initial = CBONE_NEW(run, CboneShape, 1);

    *initial = (CboneShape){.kind = CBONE_SHAPE_FORMULA,
                            .line = line,
                            .formula = cbone_formula_parse(run, "initial", wave, "x")};
    cbone_transport_pose(run,
                         &(CboneTransport){.line = line,
                                           .initial = initial,
                                           .velocity = cbone_coefficient_read(run, "velocity"),
                                           .diffusion = cbone_coefficient_read(run, "diffusion"),
                                           .t_end = cbone_real(run, "t_end"),
                                           .dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0});
}

/* Reports on the solution so far. Tables, files and plots are made from this. */
static void measure(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLevels *at = cbone_transport_levels(run);
    const double u = equation->velocity->value, D = equation->diffusion->value; /* NaN if varying */
    const double k = 2 * M_PI / equation->line->length, t = cbone_transport_time(run);
    double error = 0;

    for (ptrdiff_t j = 0; j < at->n; j++) {
        const double x = cbone_line_x(equation->line, j);
        error = fmax(error, fabs(at->f[j] - exp(-D * k * k * t) * sin(k * (x - u * t))));
    }
    if (!isnan(u + D))
        cbone_value(run, "error_max", error);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &equation->line->mesh});
    cbone_field(run, (CboneField){.name = "f", .data = at->f});
}

CBONE_PROBLEM(.name = "decaying-wave", .summary = "A problem of my own", .form = &cbone_transport,
              .parameters = parameters, .scheme = "crank-nicolson", .refine = "n*2 dt/2",
              .error = "error_max", .setup = setup, .measure = measure);
