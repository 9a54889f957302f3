/* Successive over-relaxation: Gauss-Seidel with each change enlarged by omega.
 *
 *   (D + omega L) x_new = omega b - (omega U + (omega - 1) D) x
 *
 * For a tridiagonal A, or a five-point stencil, the best omega is 2/(1 + sqrt(1 - rho^2)), where
 * Jacobi's iteration shrinks the error by rho a step.
 */
#include "relax.h"

static const CboneParameter parameters[] = {RELAX_OMEGA("1.5"), RELAX_SWEEP, {0}};

static CboneStatus discretize(CboneRun *run)
{
    return relaxation_new(run, "sor", cbone_real(run, "omega"), cbone_state(run));
}

static CboneStatus next(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);

    relax(cbone_state(run), cbone_choice(run, "sweep"), system->b, system->x);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "sor", .summary = "Successive over-relaxation", .form = &cbone_linear,
             .parameters = parameters, .stability = "converges if A is positive definite",
             .state_size = sizeof(Relaxation), .discretize = discretize, .next = next);
