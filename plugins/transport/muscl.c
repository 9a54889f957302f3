/* MUSCL: f is a straight line in each cell, with a slope limited so that it makes no new extreme,
 * and each face takes the upwind flux of the two values that meet there. Second order, by the
 * two-stage SSP Runge-Kutta method; the total variation cannot grow while |beta| <= 1/2.
 *
 *   left = f[j] + slope[j]/2        right = f[j+1] - slope[j+1]/2
 *
 * With a = f[j] - f[j-1] and b = f[j+1] - f[j], the slope is 0 unless they have one sign, and then
 *
 *   minmod    the smaller of a and b
 *   mc        the smallest of 2a, 2b and (a + b)/2
 *   superbee  the larger of minmod(2a, b) and minmod(a, 2b)
 */
#include <cbone/kit/balance.h>

static const CboneParameter parameters[] = {
    {"limiter", CBONE_CHOICE, "mc", "minmod|mc|superbee",
     "of the slopes, from the most smoothing to the most sharpening"},
    {0}};

enum { MINMOD, MC, SUPERBEE };

CBONE_INLINE double limited(int limiter, double a, double b)
{
    if (limiter == MINMOD)
        return cbone_minmod(a, b);
    return cbone_minmod(2 * cbone_minmod(a, b), limiter == MC       ? (a + b) / 2
                                                : fabs(a) > fabs(b) ? a
                                                                    : b);
}

CBONE_VECTORISED(fluxes, (const CboneStrip *strip, double *flux), (strip, flux))
{
    const int limiter = *(const int *)strip->data;
    const double *f = strip->f - 1;
    double low_side[CBONE_STRIP], high_side[CBONE_STRIP];

#pragma omp simd
    for (ptrdiff_t j = 0; j < strip->n + 1; j++) {
        const double slope = limited(limiter, f[j] - f[j - 1], f[j + 1] - f[j]);

        low_side[j] = f[j] - slope / 2;
        high_side[j] = f[j] + slope / 2;
    }
    cbone_strip_upwind(strip, high_side, low_side + 1, flux);
}

typedef struct {
    int limiter;
    CboneBalance balance;
} State;

static CboneStatus discretize(CboneRun *run)
{
    State *state = cbone_state(run);

    state->limiter = cbone_choice(run, "limiter");
    state->balance = (CboneBalance){.fluxes = fluxes, .data = &state->limiter, .stages = 2};
    return cbone_balance_start(run, &state->balance, cbone_transport_step(run, 0.5, 0.25),
                               cbone_transport_step(run, 1, 0.5));
}

static CboneStatus next(CboneRun *run)
{
    return cbone_balance_step(run, &((State *)cbone_state(run))->balance);
}

CBONE_SCHEME(.name = "muscl",
             .summary = "Finite volumes with limited slopes: shocks without ripples",
             .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE |
                        CBONE_VARYING | CBONE_WALLS | CBONE_CYLINDER,
             .traits = CBONE_CONSERVATIVE | CBONE_LIMITED, .order = 2,
             .stability = "|beta| + 2 alpha <= 1, and half of that for no ripples",
             .state_size = sizeof(State), .discretize = discretize, .next = next);
