/* Advection as one of the two waves of f_t + u g_x = 0, g_t + u f_x = 0: the one with g = f. The
 * fields are staggered by half a step in space and in time, so each difference is centred. Second
 * order; stable for |beta| <= 1, and exact at 1. With g[j] between points j and j + 1,
 *
 *   g[j] <- g[j] - beta (f[j+1] - f[j])        then        f[j] <- f[j] - beta (g[j] - g[j-1])
 */
#include <cbone/forms/transport.h>

typedef struct {
    double *g[2]; /* half a step behind f, and its next level */
} Staggered;

CBONE_STENCIL_PAIR(staggered, 1)
{
    const double beta = w[0];
    const double left = g[-1] - beta * (f[0] - f[-1]), right = g[0] - beta * (f[1] - f[0]);

    *gp = right;
    *fp = f[0] - beta * (right - left);
}

static CboneStatus discretize(CboneRun *run)
{
    Staggered *state = cbone_state(run);

    for (int i = 0; i < 2; i++)
        state->g[i] = cbone_transport_new_level(run);
    return cbone_transport_sample_within(run, 1, INFINITY);
}

/* g(x, -dt/2) = f(x + u dt/2, 0) */
static CboneStatus previous(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double beta = cbone_transport_courant(run);
    double *g = ((Staggered *)cbone_state(run))->g[0];

    for (ptrdiff_t j = 0; j < at->n; j++)
        g[j] = at->f[j] + (1 + beta) / 2 * (at->f[j + 1] - at->f[j]);
    return CBONE_CONTINUE;
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const double beta = cbone_transport_courant(run);
    Staggered *state = cbone_state(run);

    return cbone_transport_sweep_pair(run, &staggered, &beta, steps, state->g, 0);
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "leapfrog", .summary = "The staggered wave scheme, with one travelling wave",
             .form = &cbone_transport, .handles = CBONE_ADVECTION, .traits = CBONE_CONSERVATIVE,
             .order = 2, .stability = "|beta| <= 1", .state_size = sizeof(Staggered),
             .discretize = discretize, .previous = previous, .next = next, .leap = leap);
