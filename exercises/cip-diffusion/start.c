/* CIP for f_t + u f_x = D f_xx: diffusion first, then advection. So far only f diffuses. */
#include <cbone/forms/transport.h>

typedef struct {
    double *g, *gp; /* the slopes dx f_x, now and next */
} State;

typedef struct {
    double f, g;
} Sample;

/* The cubic through the values and slopes at points j and j + 1, read at j + s. */
static Sample cubic(const double *f, const double *g, ptrdiff_t n, ptrdiff_t j, double s)
{
    const ptrdiff_t a = (j % n + n) % n, b = (a + 1) % n;
    const double c2 = 3 * (f[b] - f[a]) - 2 * g[a] - g[b], c3 = g[a] + g[b] - 2 * (f[b] - f[a]);

    return (Sample){f[a] + s * (g[a] + s * (c2 + s * c3)), g[a] + s * (2 * c2 + 3 * s * c3)};
}

static CboneStatus discretize(CboneRun *run)
{
    State *state = cbone_state(run);

    state->g = cbone_array(run, cbone_transport_levels(run)->n);
    state->gp = cbone_array(run, cbone_transport_levels(run)->n);
    return cbone_transport_sample(run);
}

static CboneStatus previous(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);

    for (ptrdiff_t j = 0; j < at->n; j++)
        ((State *)cbone_state(run))->g[j] = (at->f[j + 1] - at->f[j - 1]) / 2;
    return CBONE_CONTINUE;
}

/* y + alpha d2 y, in a new array. */
static double *diffused(CboneRun *run, const double *y, ptrdiff_t n, double alpha)
{
    double *after = CBONE_NEW(run, double, n);

    for (ptrdiff_t j = 0; j < n; j++)
        after[j] = y[j] + alpha * (y[(j + 1) % n] - 2 * y[j] + y[(j + n - 1) % n]);
    return after;
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    State *state = cbone_state(run);
    const double back = -cbone_transport_courant(run),
                 alpha = cbone_transport_diffusion_number(run);
    double *f = diffused(run, at->f, at->n, alpha), *g = diffused(run, state->g, at->n, 0);

    for (ptrdiff_t j = 0; j < at->n; j++) {
        const Sample upstream = cubic(f, g, at->n, j + (ptrdiff_t)floor(back), back - floor(back));

        at->fp[j] = upstream.f;
        state->gp[j] = upstream.g;
    }
    cbone_free(run, f);
    cbone_free(run, g);
    cbone_swap(run, &state->g, &state->gp);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "cip-diffusion", .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION, .state_size = sizeof(State),
             .discretize = discretize, .previous = previous, .next = next);
