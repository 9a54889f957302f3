/* Implicit Euler in x = ln S, solved by SOR. So far it never exercises early.
 *
 *   V' - dt (sigma^2 V'_xx/2 + (r - q - sigma^2/2) V'_x - r V') = V
 */
#include <cbone/forms/option.h>
#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    cbone_option_grid(run, CBONE_EVEN_IN_LOG_S);
    cbone_option_clock(run, (CboneStepping){.steps = 400}); /* first order needs many */
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneOption *o = cbone_option_of(run);
    const double dt = cbone_clock(run)->dt, variance = o->volatility * o->volatility;
    const double a = dt * variance / (2 * o->h * o->h);
    const double b = dt * (o->rate - o->dividend - variance / 2) / (2 * o->h);
    const double diagonal = 1 + 2 * a + dt * o->rate;
    const double omega = 2 / (1 + sqrt(1 - 4 * (a * a - b * b) / (diagonal * diagonal)));
    double *vp = o->vp;

    for (ptrdiff_t j = 1; j < o->n; j++)
        vp[j] = o->v[j];
    for (int sweep = 0; sweep < 10000; sweep++) {
        double most = 0;

        for (ptrdiff_t j = 1; j < o->n; j++) {
            const double solved = (o->v[j] + (a - b) * vp[j - 1] + (a + b) * vp[j + 1]) / diagonal;
            const double value = vp[j] + omega * (solved - vp[j]);

            most = fmax(most, fabs(value - vp[j]));
            vp[j] = value;
        }
        if (most <= 1e-10 * o->strike)
            return CBONE_CONTINUE;
    }
    return cbone_stop(run, CBONE_NOT_CONVERGED, "SOR has not settled; take more steps");
}

CBONE_SCHEME(.name = "american-put", .form = &cbone_option, .handles = CBONE_EARLY_EXERCISE,
             .order = 1, .discretize = discretize, .next = next);
