/* Fehlberg's embedded Runge-Kutta pair, from GSL. Six slopes give a step of fifth order and one of
 * fourth, and their difference sets the next step. It is explicit, so on stiff equations stability
 * keeps the step short whatever the tolerance.
 */
#include "adaptive.h"

static CboneStatus discretize(CboneRun *run)
{
    return adaptive_discretize(run, gsl_odeiv2_step_rkf45);
}

CBONE_SCHEME(.name = "rk45", .summary = "Runge-Kutta-Fehlberg, with the step set by a tolerance",
             .form = &cbone_ode, .parameters = adaptive_parameters,
             .stability = "shortens its step to stay stable, which is slow on stiff equations",
             .refine = "tol/10 atol/10", .state_size = sizeof(Adaptive), .discretize = discretize,
             .next = adaptive_next, .report = adaptive_report);
