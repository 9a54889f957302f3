/* Upwind differences. First order; stable for |beta| + 2 alpha <= 1.
 *
 *   f <- f - beta d1 f + (alpha + |beta|/2) d2 f
 */
#include <cbone/forms/transport.h>

static CboneStatus discretize(CboneRun *run)
{
    return cbone_transport_sample_within(run, 1, 0.5);
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double beta = cbone_transport_courant(run);
    const double spread = cbone_transport_diffusion_number(run) + fabs(beta) / 2;
    const double *f = at->f;

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] =
            f[j] - beta * (f[j + 1] - f[j - 1]) / 2 + spread * (f[j + 1] - 2 * f[j] + f[j - 1]);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "upwind", .summary = "Upwind differences: monotone, and diffusive",
             .form = &cbone_transport, .handles = CBONE_ADVECTION | CBONE_DIFFUSION,
             .traits = CBONE_CONSERVATIVE, .order = 1, .stability = "|beta| + 2 alpha <= 1",
             .discretize = discretize, .next = next);
