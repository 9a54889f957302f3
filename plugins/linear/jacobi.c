/* Jacobi's iteration: every row is solved for its own unknown, from the old values of the rest.
 *
 *   x <- x + D^-1 (b - A x)
 */
#include <cbone/forms/linear.h>

static CboneStatus discretize(CboneRun *run)
{
    return cbone_linear_inverse_diagonal(run, "jacobi", cbone_state(run));
}

static CboneStatus next(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);
    const double *inverse = *(double **)cbone_state(run), *r = cbone_linear_residual(run);

    for (ptrdiff_t i = 0; i < system->n; i++)
        system->x[i] += inverse[i] * r[i];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "jacobi", .summary = "Jacobi's iteration", .form = &cbone_linear,
             .stability = "converges if A is strictly diagonally dominant",
             .state_size = sizeof(double *), .discretize = discretize, .next = next);
