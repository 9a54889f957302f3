/* CIP for f_t + c f f_x = 0, before any shock. So far first order. */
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

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    State *state = cbone_state(run);
    const CboneTransport *equation = cbone_transport_of(run);
    const double r = equation->nonlinearity * cbone_clock(run)->dt / equation->line->dx;

    for (ptrdiff_t j = 0; j < at->n; j++) {
        const double back = -r * at->f[j]; /* in cells */
        const Sample upstream =
            cubic(at->f, state->g, at->n, j + (ptrdiff_t)floor(back), back - floor(back));

        at->fp[j] = upstream.f;
        state->gp[j] = upstream.g;
    }
    cbone_swap(run, &state->g, &state->gp);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "cip-nonlinear", .form = &cbone_transport, .handles = CBONE_NONLINEARITY,
             .state_size = sizeof(State), .discretize = discretize, .previous = previous,
             .next = next);
