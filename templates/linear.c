/* An iterative solver for A x = b. As it stands it is Jacobi's method, damped by omega:
 *
 *   x[i] <- x[i] + omega (b - A x)[i]/A[i][i]
 *
 * `next` only has to improve x. cbone measures the residual, and decides when to stop.
 */
#include <cbone/forms/linear.h>

/* Options, as in ./NAME.so:omega=0.8. Name, type, default, range, help. */
static const CboneParameter parameters[] = {
    {"omega", CBONE_REAL, "1", "(0,2)", "the share of each correction that is applied"}, {0}};

/* What the scheme keeps between calls. */
typedef struct {
    double omega;
    double *inverse_diagonal;
} State;

/* Called once for the matrix. */
static CboneStatus discretize(CboneRun *run)
{
    State *state = cbone_state(run);

    state->omega = cbone_real(run, "omega");
    return cbone_linear_inverse_diagonal(run, "this method", &state->inverse_diagonal);
}

/* Called for each iteration. cbone_linear_matrix(run) would give the rows of A. */
static CboneStatus next(CboneRun *run)
{
    const State *state = cbone_state(run);
    const CboneLinear *system = cbone_linear_of(run);
    const double *residual = cbone_linear_residual(run);

    for (ptrdiff_t i = 0; i < system->n; i++)
        system->x[i] += state->omega * residual[i] * state->inverse_diagonal[i];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "damped-jacobi", .summary = "A solver of my own", .form = &cbone_linear,
             .parameters = parameters, .state_size = sizeof(State), .discretize = discretize,
             .next = next);
