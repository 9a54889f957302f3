/* Euler's method for y' = f(t, y). First order; y' = -a y is stable for dt <= 2/a, and an undamped
 * oscillation grows at any dt.
 *
 *   y <- y + dt f(t, y)
 */
#include <cbone/forms/ode.h>

static CboneStatus discretize(CboneRun *run)
{
    static const double amplification[] = {1, 1};

    return cbone_ode_equal_steps(run, 1, amplification);
}

static CboneStatus next(CboneRun *run)
{
    const CboneOde *ode = cbone_ode_of(run);
    const double dt = cbone_clock(run)->dt;

    for (int i = 0; i < ode->n; i++)
        ode->y[i] += dt * ode->slope[i];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "euler", .summary = "Euler's explicit method", .form = &cbone_ode, .order = 1,
             .stability = "dt <= 2/a for a decay rate a; oscillations grow at any dt",
             .discretize = discretize, .next = next);
