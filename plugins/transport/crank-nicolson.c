/* Crank-Nicolson: central differences, half way between the old level f and the new level g.
 * Second order, and stable for any dt, though a large one leaves short waves ringing.
 *
 *   (1 - Z/2) g = (1 + Z/2) f        Z = -beta d1 + alpha d2
 *
 * Central differences are linear elements with every integral taken by the trapezoid rule, which
 * gives them their ends, varying coefficients and nonlinear terms.
 */
#include <cbone/forms/transport-theta.h>

static const CboneParameter parameters[] = {CBONE_THETA_SOLVER, {0}};

static CboneStatus discretize(CboneRun *run)
{
    return cbone_theta_discretize(run, &(CboneThetaRule){.theta = 0.5, .trapezoid = 1}, INFINITY);
}

CBONE_SCHEME(.name = "crank-nicolson",
             .summary = "Central differences, centred in time: implicit, and stable for any dt",
             .parameters = parameters, .order = 2, .stability = "any dt", .discretize = discretize,
             CBONE_THETA_SCHEME);
