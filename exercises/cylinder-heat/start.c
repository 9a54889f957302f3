/* Explicit differences for heat, with alpha = D dt/dx^2. So far it ignores the geometry. */
#include <cbone/forms/transport.h>

static CboneStatus discretize(CboneRun *run)
{
    return cbone_transport_sample_within(run, INFINITY, 0.25);
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double alpha = cbone_transport_diffusion_number(run), *f = at->f;

    for (ptrdiff_t j = 0; j < at->n; j++) {
        const double outer = 1, inner = 1; /* the weights of the two faces */

        at->fp[j] = f[j] + alpha * (outer * (f[j + 1] - f[j]) - inner * (f[j] - f[j - 1]));
    }
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "cylinder-heat", .form = &cbone_transport,
             .handles = CBONE_DIFFUSION | CBONE_WALLS | CBONE_CYLINDER, .order = 2,
             .discretize = discretize, .next = next);
