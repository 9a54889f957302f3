/* Jacobi's iteration for A x = b:   x[i] <- x[i] + (b - A x)[i]/A[i][i] */
#include <cbone/forms/linear.h>

static const CboneParameter parameters[] = {
    {"omega", CBONE_REAL, "1.5", "(0,2)", "the factor on each correction"}, {0}};

typedef struct {
    double *inverse_diagonal;
} State;

static CboneStatus discretize(CboneRun *run)
{
    State *state = cbone_state(run);

    return cbone_linear_inverse_diagonal(run, "relaxation", &state->inverse_diagonal);
}

static CboneStatus next(CboneRun *run)
{
    const State *state = cbone_state(run);
    const CboneLinear *system = cbone_linear_of(run);
    const double *residual = cbone_linear_residual(run); /* of x as it was before this sweep */

    for (ptrdiff_t i = 0; i < system->n; i++)
        system->x[i] += residual[i] * state->inverse_diagonal[i];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "sor", .form = &cbone_linear, .parameters = parameters,
             .state_size = sizeof(State), .discretize = discretize, .next = next);
