/* Lax-Friedrichs, plainly and as a stencil. */
#include <cbone/forms/transport.h>

CBONE_STENCIL(blend, 1)
{
    return w[0] * f[-1] + w[1] * f[1];
}

static CboneStatus discretize(CboneRun *run)
{
    return cbone_transport_sample_within(run, 1, INFINITY);
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const double beta = cbone_transport_courant(run);

    return cbone_transport_sweep(run, &blend, (double[]){(1 + beta) / 2, (1 - beta) / 2}, steps);
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double beta = cbone_transport_courant(run);

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = (1 + beta) / 2 * at->f[j - 1] + (1 - beta) / 2 * at->f[j + 1];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "old", .form = &cbone_transport, .handles = CBONE_ADVECTION, .order = 1,
             .traits = CBONE_CONSERVATIVE, .discretize = discretize, .next = next, .leap = leap);
