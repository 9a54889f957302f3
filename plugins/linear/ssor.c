/* Symmetric successive over-relaxation. A step is a sweep of SOR forwards, and then one backwards.
 */
#include "relax.h"

static const CboneParameter parameters[] = {RELAX_OMEGA("1.5"), {0}};

static CboneStatus discretize(CboneRun *run)
{
    return relaxation_new(run, "ssor", cbone_real(run, "omega"), cbone_state(run));
}

static CboneStatus next(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);

    relax(cbone_state(run), FORWARD, system->b, system->x);
    relax(cbone_state(run), BACKWARD, system->b, system->x);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "ssor", .summary = "Symmetric successive over-relaxation",
             .form = &cbone_linear, .parameters = parameters,
             .stability = "converges if A is positive definite", .state_size = sizeof(Relaxation),
             .discretize = discretize, .next = next);
