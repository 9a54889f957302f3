/* Lax-Wendroff, in Richtmyer's two steps: f is predicted at each face half a step ahead, and the
 * flux G is taken there. Second order; stable for beta^2 + 2 alpha <= 1.
 *
 *   f* = (f[j] + f[j+1])/2 - dt/2 ((G[j+1] - G[j])/dx - s)        flux = G(f*)
 *
 * With constant u and D it is  f <- f - beta d1 f + (alpha + beta^2/2) d2 f.  Diffusion is taken at
 * the old level, which is second order because its limit makes dt go as dx^2.
 */
#include <cbone/kit/balance.h>

CBONE_INLINE double G(const CboneTransport *equation, bool formulas, double u, double f)
{
    return formulas ? u * f + cbone_transport_flux(equation, f)
                    : (u + equation->nonlinearity / 2 * f) * f;
}

CBONE_INLINE double flux_at(const CboneStrip *strip, bool formulas, ptrdiff_t i)
{
    const CboneTransport *equation = strip->equation;
    const CboneLine *line = equation->line;
    const double *f = strip->f, *u = strip->u_points, mean = (f[i - 1] + f[i]) / 2;
    const double rise =
        G(equation, formulas, u[i], f[i]) - G(equation, formulas, u[i - 1], f[i - 1]);
    const double x = formulas ? cbone_line_wrap(line, cbone_line_face(line, strip->first + i)) : 0;
    const double s = formulas ? cbone_transport_source(equation, x, strip->t, mean) : 0;

    return G(equation, formulas, strip->u[i],
             mean - strip->dt / (2 * line->dx) * rise + strip->dt / 2 * s);
}

/* With no formula to call, the loop is vector code. */
CBONE_VECTORISED(fluxes, (const CboneStrip *strip, double *restrict flux), (strip, flux))
{
    if (strip->equation->flux || strip->equation->source)
        for (ptrdiff_t i = 0; i < strip->n; i++)
            flux[i] = flux_at(strip, true, i);
    else
        for (ptrdiff_t i = 0; i < strip->n; i++)
            flux[i] = flux_at(strip, false, i);
}

static const CboneBalance balance = {
    .fluxes = fluxes, .stages = 1, .centred = true, .u_points = true};

static CboneStatus discretize(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double limit =
        1 / (equation->diffusion_rate + hypot(equation->diffusion_rate, equation->courant_rate));

    return cbone_balance_start(run, &balance, cbone_transport_step(run, 0.5, 0.25), limit);
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    if (cbone_needs(run) & ~(CBONE_ADVECTION | CBONE_DIFFUSION))
        return cbone_balance_step(run, &balance);
    const double beta = cbone_transport_courant(run);
    const double spread = cbone_transport_diffusion_number(run) + beta * beta / 2;

    return cbone_transport_sweep(run, &cbone_three_point,
                                 (double[]){spread + beta / 2, spread - beta / 2}, steps);
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "lax-wendroff",
             .summary = "Lax-Wendroff: second order in one step, with ripples behind a front",
             .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE |
                        CBONE_VARYING | CBONE_WALLS,
             .traits = CBONE_CONSERVATIVE, .order = 2, .stability = "beta^2 + 2 alpha <= 1",
             .discretize = discretize, .next = next, .leap = leap);
