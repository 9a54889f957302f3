/* Gauss-Seidel. With A = L + D + U, a forward sweep solves
 *
 *   (D + L) x_new = b - U x
 */
#include "relax.h"

static const CboneParameter parameters[] = {RELAX_SWEEP, {0}};

static CboneStatus discretize(CboneRun *run)
{
    return relaxation_new(run, "gauss-seidel", 1, cbone_state(run));
}

static CboneStatus next(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);

    relax(cbone_state(run), cbone_choice(run, "sweep"), system->b, system->x);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "gauss-seidel", .summary = "Gauss-Seidel iteration", .form = &cbone_linear,
             .parameters = parameters,
             .stability = "converges if A is positive definite or strictly diagonally dominant",
             .state_size = sizeof(Relaxation), .discretize = discretize, .next = next);
