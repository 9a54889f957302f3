/* A scheme for f_t + u f_x = 0. As it stands it is Lax-Friedrichs: with beta = u dt/dx,
 *
 *   f[j] <- (f[j+1] + f[j-1])/2 - beta (f[j+1] - f[j-1])/2
 *
 * Change the formula in `next`, and make the descriptor at the end tell the truth about it.
 */
#include <cbone/forms/transport.h>

/* Called once. This samples the initial shape, and declares that the scheme is stable up to a
 * Courant number of 1, with no limit from diffusion. */
static CboneStatus discretize(CboneRun *run)
{
    return cbone_transport_sample_within(run, 1, INFINITY);
}

/* Called for each step: makes the next level, fp, from the current one, f. The boundary is taken
 * care of: f[-1] and f[n] hold the neighbours across the periodic ends. */
static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double beta = cbone_transport_courant(run);
    const double *f = at->f;

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = (f[j + 1] + f[j - 1]) / 2 - beta * (f[j + 1] - f[j - 1]) / 2;
    return CBONE_CONTINUE;
}

/* `cbone check` tests these claims. The scheme only gets problems whose terms it `handles`: add
 * CBONE_DIFFUSION, say, once `next` uses cbone_transport_diffusion_number(run). */
CBONE_SCHEME(.name = "lax-friedrichs", .summary = "A scheme of my own", .form = &cbone_transport,
             .handles = CBONE_ADVECTION, .traits = CBONE_CONSERVATIVE, .order = 1,
             .stability = "|beta| <= 1", .discretize = discretize, .next = next);
