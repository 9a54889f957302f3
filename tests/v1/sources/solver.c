/* Successive over-relaxation. */
#include <cbone/forms/linear.h>

static const CboneParameter parameters[] = {{"omega", CBONE_REAL, "1.5", "(0,2)", "the factor"},
                                            {0}};

static CboneStatus discretize(CboneRun *run)
{
    return cbone_linear_inverse_diagonal(run, "old", cbone_state(run));
}

static CboneStatus next(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);
    const double *inverse = *(double **)cbone_state(run), omega = cbone_real(run, "omega");

    for (ptrdiff_t i = 0; i < system->n; i++)
        system->x[i] += omega * inverse[i] *
                        (system->b[i] - cbone_sparse_row(cbone_linear_matrix(run), i, system->x));
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "old", .form = &cbone_linear, .parameters = parameters,
             .state_size = sizeof(double *), .discretize = discretize, .next = next);
