/* One step of SSOR on A z = r from z = 0. With A = L + D + U, that is
 *
 *   M = (D + omega L) D^-1 (D + omega U)/(omega (2 - omega))
 */
#include "../relax.h"

#include <cbone/forms/preconditioner.h>
#include <string.h>

static const CboneParameter parameters[] = {RELAX_OMEGA("1"), {0}};

static CboneStatus discretize(CboneRun *run)
{
    return relaxation_new(cbone_preconditioner_of(run)->solver, "precond=ssor",
                          cbone_real(run, "omega"), cbone_state(run));
}

static CboneStatus next(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);

    memset(m->z, 0, sizeof(double) * m->n);
    relax(cbone_state(run), FORWARD, m->r, m->z);
    relax(cbone_state(run), BACKWARD, m->r, m->z);
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "ssor", .summary = "A forward and a backward sweep of SOR",
             .form = &cbone_preconditioner, .parameters = parameters,
             .state_size = sizeof(Relaxation), .discretize = discretize, .next = next);
