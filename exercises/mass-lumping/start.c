/* Linear elements for heat, forward in time:   M (g - f) = alpha d2 f */
#include <cbone/forms/transport.h>
#include <cbone/kit/tridiagonal.h>

static const CboneParameter parameters[] = {
    {"lumping", CBONE_REAL, "0", "[0,1]", "the share of the mass that is moved to the diagonal"},
    {0}};

typedef struct {
    CboneTridiagonal *mass;
} State;

static CboneStatus discretize(CboneRun *run)
{
    const double side = 1.0 / 6;
    const CboneRow row = {side, 2.0 / 3, side};
    State *state = cbone_state(run);

    state->mass = cbone_tridiagonal_new(run, cbone_transport_levels(run)->n);
    if (!cbone_tridiagonal_factor(state->mass, (CboneRows){&row, 1, .periodic = true}))
        return cbone_stop(run, CBONE_FAILED, "the mass matrix is singular");
    return cbone_transport_sample_with(run, cbone_transport_step(run, INFINITY, 0.1), 0);
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const State *state = cbone_state(run);
    const double alpha = cbone_transport_diffusion_number(run), *f = at->f;

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = alpha * (f[j + 1] - 2 * f[j] + f[j - 1]);
    cbone_tridiagonal_solve(state->mass, at->fp, at->fp);
    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] += f[j];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "mass-lumping", .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_DIFFUSION, .state_size = sizeof(State), .discretize = discretize,
             .next = next);
