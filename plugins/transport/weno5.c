/* WENO: a conservative flux of fifth order where f is smooth, which shuns any stencil that crosses
 * a shock. The three-stage SSP Runge-Kutta method makes the whole third order at a fixed Courant
 * number; it is stable for |beta| <= 1.3, or 0.7 with the half cell at an end.
 *
 * The flux is split as G = (G + a f)/2 + (G - a f)/2, with a above any wave speed nearby, so that
 * each part moves one way. A part is rebuilt at a face from its five upwind values v: three
 * parabolas give three candidates, which weights 1:6:3 would combine to fifth order. Each weight is
 * multiplied by 1 + (tau/roughness)^2, where tau is the gap between the outer two roughnesses (the
 * WENO-Z weights of Borges, Carmona, Costa and Don).
 */
#include <cbone/kit/balance.h>
#include <float.h>

CBONE_INLINE double square(double a)
{
    return a * a;
}

/* The value half way from v2 to v3. */
CBONE_INLINE double rebuilt(double v0, double v1, double v2, double v3, double v4)
{
    const double rough0 = 13.0 / 3 * square(v0 - 2 * v1 + v2) + square(v0 - 4 * v1 + 3 * v2);
    const double rough1 = 13.0 / 3 * square(v1 - 2 * v2 + v3) + square(v1 - v3);
    const double rough2 = 13.0 / 3 * square(v2 - 2 * v3 + v4) + square(3 * v2 - 4 * v3 + v4);
    const double tau = fabs(rough0 - rough2), least = 1e-20 * tau + DBL_MIN;
    const double w0 = 1 + square(tau / (rough0 + least));
    const double w1 = 6 + 6 * square(tau / (rough1 + least));
    const double w2 = 3 + 3 * square(tau / (rough2 + least));

    return (w0 * (2 * v0 - 7 * v1 + 11 * v2) + w1 * (-v1 + 5 * v2 + 2 * v3) +
            w2 * (2 * v2 + 5 * v3 - v4)) /
           (6 * (w0 + w1 + w2));
}

CBONE_VECTORISED(fluxes, (const CboneStrip *strip, double *flux), (strip, flux))
{
    const double *f = strip->f;
    double values[CBONE_STRIP], speed[CBONE_STRIP];
    const double *G = values + 3;

    cbone_strip_flux(strip, strip->n + 5, strip->u_points - 3, f - 3, values);
    cbone_strip_speed(strip, 3, speed);
#pragma omp simd
    for (ptrdiff_t i = 0; i < strip->n; i++) {
        const double a = 1.1 * speed[i]; /* with no margin a part goes flat, which costs accuracy */
        const double rightward =
            rebuilt(G[i - 3] + a * f[i - 3], G[i - 2] + a * f[i - 2], G[i - 1] + a * f[i - 1],
                    G[i] + a * f[i], G[i + 1] + a * f[i + 1]);
        const double leftward =
            rebuilt(G[i + 2] - a * f[i + 2], G[i + 1] - a * f[i + 1], G[i] - a * f[i],
                    G[i - 1] - a * f[i - 1], G[i - 2] - a * f[i - 2]);

        flux[i] = (rightward + leftward) / 2;
    }
}

static const CboneBalance balance = {.fluxes = fluxes, .stages = 3, .u_points = true};

static CboneStatus discretize(CboneRun *run)
{
    const double limit = cbone_needs(run) & CBONE_WALLS ? cbone_transport_step(run, 0.7, 0.35)
                                                        : cbone_transport_step(run, 1.3, 0.47);

    return cbone_balance_start(run, &balance, cbone_transport_step(run, 0.5, 0.2), limit);
}

static CboneStatus next(CboneRun *run)
{
    return cbone_balance_step(run, &balance);
}

CBONE_SCHEME(.name = "weno5",
             .summary = "WENO: fifth order in space and third in time, and sharp at shocks",
             .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE |
                        CBONE_VARYING | CBONE_WALLS,
             .traits = CBONE_CONSERVATIVE | CBONE_LIMITED, .order = 3,
             .stability = "|beta|/1.3 + alpha/0.47 <= 1; with ends, 0.7 and 0.35",
             .discretize = discretize, .next = next);
