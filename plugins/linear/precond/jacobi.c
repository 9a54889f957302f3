/* The diagonal preconditioner, M = D. It undoes a bad scaling of the unknowns, and no more. */
#include <cbone/forms/preconditioner.h>

static CboneStatus discretize(CboneRun *run)
{
    CbonePreconditioner *m = cbone_preconditioner_of(run);

    return cbone_linear_inverse_diagonal(m->solver, "precond=jacobi", &m->weights);
}

static CboneStatus next(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);

    for (ptrdiff_t i = 0; i < m->n; i++)
        m->z[i] = m->weights[i] * m->r[i];
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "jacobi", .summary = "The diagonal of the matrix",
             .form = &cbone_preconditioner, .discretize = discretize, .next = next);
