/* Upwind differences for f_t + u f_x = 0, with beta = u dt/dx. So far only for u > 0. */
#include <cbone/forms/transport.h>

static CboneStatus discretize(CboneRun *run)
{
    return cbone_transport_sample_within(run, 1, INFINITY);
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double beta = cbone_transport_courant(run), *f = at->f;

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = f[j] - beta * (f[j] - f[j - 1]);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "upwind-both-ways", .form = &cbone_transport, .handles = CBONE_ADVECTION,
             .order = 1, .discretize = discretize, .next = next);
