/* Backward differentiation formulas of orders 1 to 5, from GSL, for stiff equations. The new y
 * makes the polynomial through it and the last k values satisfy the equation:
 *
 *   p'(t + dt) = f(t + dt, y)
 *
 * Newton's method solves that, with a Jacobian from differences. The error estimates set dt and k.
 */
#include "adaptive.h"

static CboneStatus discretize(CboneRun *run)
{
    return adaptive_discretize(run, gsl_odeiv2_step_msbdf);
}

CBONE_SCHEME(.name = "bdf", .summary = "Backward differentiation formulas, for stiff equations",
             .form = &cbone_ode, .parameters = adaptive_parameters,
             .stability = "any dt for decay, however fast", .refine = "tol/10 atol/10",
             .state_size = sizeof(Adaptive), .discretize = discretize, .next = adaptive_next,
             .report = adaptive_report);
