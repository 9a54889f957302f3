/* The complete elliptic integral of the first kind. */
#include <cbone/forms/elliptic.h>
#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_ellint.h>
#include <math.h>

static const CboneParameter parameters[] = {{"k", CBONE_REAL, "0.5", "(-1,1)", "the modulus"}, {0}};

static void setup(CboneRun *run)
{
    CboneElliptic *integral = CBONE_NEW(run, CboneElliptic, 1);

    integral->k = cbone_real(run, "k");
    integral->estimates = cbone_trace_new(run, 1);
    cbone_pose(run, integral, 0);
}

/* Carlson's symmetric integral, by a method that is none of the schemes'. */
static double reference(double k)
{
    gsl_set_error_handler_off();
    return gsl_sf_ellint_RF(0, (1 - k) * (1 + k), 1, GSL_PREC_DOUBLE);
}

static void measure(CboneRun *run)
{
    const CboneElliptic *integral = cbone_elliptic_of(run);
    const CboneMesh steps = cbone_trace_mesh(integral->estimates);
    const double truth = reference(integral->k),
                 *estimate = cbone_trace_column(integral->estimates, 0);

    cbone_value(run, "value", integral->value);
    cbone_value(run, "error", fabs(integral->value - truth) / truth);
    if (steps.points == 0)
        return;
    double *error = CBONE_NEW(run, double, steps.points);

    for (ptrdiff_t i = 0; i < steps.points; i++) /* zero has no place on a logarithmic axis */
        error[i] = fmax(fabs(estimate[i] - truth) / truth, DBL_EPSILON / 4);
    cbone_view(run, (CboneView){.name = "estimate", .mesh = &steps, .axis = "step"});
    cbone_field(run, (CboneField){.name = "K", .data = estimate});
    cbone_view(run, (CboneView){"error", &steps, "step", .style = CBONE_LOG_Y | CBONE_FEATURED});
    cbone_field(run, (CboneField){.name = "error", .data = error});
    cbone_free(run, error);
}

CBONE_PROBLEM(.name = "elliptic-k", .summary = "The complete elliptic integral K(k)",
              .equation = "K = int_0^(pi/2) (1 - k^2 sin^2 t)^(-1/2) dt\n"
                          "`error` is relative, and measured against GSL.",
              .form = &cbone_elliptic, .parameters = parameters, .scheme = "agm",
              .columns = "value error", .error = "error", .setup = setup, .measure = measure);
