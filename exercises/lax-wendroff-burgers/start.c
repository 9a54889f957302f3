/* f_t + c f f_x = 0 for f >= 0, by upwind differences. First order, and not conservative. */
#include <cbone/forms/transport.h>

static CboneStatus discretize(CboneRun *run)
{
    return cbone_transport_sample_within(run, 1, INFINITY);
}

/* The next value at the point f[0], with r = c dt/dx. */
static double advanced(const double *f, double r)
{
    return f[0] - r * f[0] * (f[0] - f[-1]);
}

static CboneStatus next(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLevels *at = cbone_transport_levels(run);
    const double r = equation->nonlinearity * cbone_clock(run)->dt / equation->line->dx;

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = advanced(at->f + j, r);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "lax-wendroff-burgers", .form = &cbone_transport,
             .handles = CBONE_NONLINEARITY, .discretize = discretize, .next = next);
