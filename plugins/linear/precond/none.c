/* No preconditioner: M = I. */
#include <cbone/forms/preconditioner.h>

static CboneStatus discretize(CboneRun *run)
{
    cbone_preconditioner_of(run)->identity = true;
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);

    cbone_vector_scale(m->n, m->z, 1, m->r);
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "none", .summary = "No preconditioner", .form = &cbone_preconditioner,
             .discretize = discretize, .next = next);
