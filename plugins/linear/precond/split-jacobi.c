/* The diagonal, split between the two sides. With S = |D|^-1/2 the system becomes
 *
 *   (S A S) y = S b,   x = S y
 *
 * whose diagonal is +-1. Its residual is S r, and a step in y is S times that in x, so the two
 * factors are applied in turn. The iterates differ from precond=jacobi's only by rounding.
 */
#include <cbone/forms/preconditioner.h>
#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);
    double **s = cbone_state(run);
    const CboneStatus status = cbone_linear_inverse_diagonal(m->solver, "precond=split-jacobi", s);

    for (ptrdiff_t i = 0; i < m->n; i++)
        (*s)[i] = copysign(sqrt(fabs((*s)[i])), (*s)[i]);
    return status;
}

static CboneStatus next(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);
    const double *s = *(double **)cbone_state(run);

    for (ptrdiff_t i = 0; i < m->n; i++)
        m->z[i] = fabs(s[i]) * (s[i] * m->r[i]);
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "split-jacobi", .summary = "The square root of the diagonal, on either side",
             .form = &cbone_preconditioner, .state_size = sizeof(double *),
             .discretize = discretize, .next = next);
