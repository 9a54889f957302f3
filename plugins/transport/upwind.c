/* Upwind differences: each face takes its flux from the side that the flow comes from.
 * First order, and monotone for |beta| + 2 alpha <= 1. With constant u and D it is
 *
 *   f <- f - beta d1 f + (alpha + |beta|/2) d2 f
 *
 * where d1 f = (f[j+1] - f[j-1])/2 and d2 f = f[j+1] - 2 f[j] + f[j-1].
 */
#include <cbone/kit/balance.h>

static void fluxes(const CboneStrip *strip, double *flux)
{
    cbone_strip_upwind(strip, strip->f - 1, strip->f, flux);
}

static const CboneBalance balance = {.fluxes = fluxes, .stages = 1};

static CboneStatus discretize(CboneRun *run)
{
    return cbone_balance_start(run, &balance, cbone_transport_step(run, 0.5, 0.25),
                               cbone_transport_step(run, 1, 0.5));
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    if (cbone_needs(run) & ~(CBONE_ADVECTION | CBONE_DIFFUSION))
        return cbone_balance_step(run, &balance);
    const double beta = cbone_transport_courant(run), alpha = cbone_transport_diffusion_number(run);
    const double w[] = {alpha + fmax(beta, 0), alpha + fmax(-beta, 0)};

    return cbone_transport_sweep(run, &cbone_three_point, w, steps);
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "upwind", .summary = "Upwind differences: monotone, and diffusive",
             .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE |
                        CBONE_VARYING | CBONE_WALLS | CBONE_CYLINDER | CBONE_PACKED,
             .traits = CBONE_CONSERVATIVE, .order = 1, .stability = "|beta| + 2 alpha <= 1",
             .discretize = discretize, .next = next, .leap = leap);
