/* Centred differences over three time levels. Second order, and free of numerical diffusion.
 *
 *   f <- g + 2 Z f,   g the level before f
 *   Z f = -(beta + c dt/dx (f[j-1] + f[j] + f[j+1])/3) d1 f - b dt/dx^3 d1 d2 f + alpha d2 f
 *
 * For KdV this is the scheme of Zabusky and Kruskal, whose three-point mean conserves the sum of
 * f^2. Centred diffusion is Richardson's scheme, unstable for any dt, and the linear case keeps it
 * as a lesson. The nonlinear case takes alpha d2 g instead, which is stable for alpha <= 1/4.
 */
#include <cbone/forms/transport.h>

typedef struct {
    double *g[2];
} State;

enum { ADVECTION, STEEPENING, DISPERSION, DIFFUSION, LAGGED_DIFFUSION, WEIGHTS };

CBONE_STENCIL_PAIR(three_level, 2)
{
    const double speed = w[ADVECTION] + w[STEEPENING] * (f[-1] + f[0] + f[1]);
    const double across = f[1] - f[-1];

    *fp = g[0] - speed * across - w[DISPERSION] * (f[2] - f[-2] - 2 * across) +
          w[DIFFUSION] * (f[1] - 2 * f[0] + f[-1]) +
          w[LAGGED_DIFFUSION] * (g[1] - 2 * g[0] + g[-1]);
    *gp = f[0];
}

/* The weights that add `steps` Z f. */
static void weigh(CboneRun *run, double steps, double w[WEIGHTS])
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double dx = equation->line->dx, dt = steps * cbone_clock(run)->dt;
    const double alpha = steps * cbone_transport_diffusion_number(run);

    w[ADVECTION] = steps * cbone_transport_courant(run) / 2;
    w[STEEPENING] = equation->nonlinearity * dt / (6 * dx);
    w[DISPERSION] = equation->dispersion * dt / (2 * dx * dx * dx);
    w[DIFFUSION] = equation->nonlinearity == 0 ? alpha : 0;
    w[LAGGED_DIFFUSION] = alpha - w[DIFFUSION];
}

/* The mode exp(i j theta) is stable while dt (|frequency| + damping) <= 1. */
static double largest_stable_step(const CboneTransport *equation)
{
    const double dx = equation->line->dx, u = equation->velocity->value;
    const double c = equation->nonlinearity, b = equation->dispersion;
    double fastest = 0;

    for (int i = 0; i <= 256; i++) {
        const double theta = M_PI * i / 256, d2 = 2 * (1 - cos(theta)) / (dx * dx);
        const double speed =
            fmax(fabs(u + c * equation->low - b * d2), fabs(u + c * equation->high - b * d2));

        fastest = fmax(fastest, speed * sin(theta) / dx + equation->diffusion->value * d2);
    }
    return 1 / fastest;
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const bool richardson = equation->nonlinearity == 0 && equation->diffusion->value > 0;
    const double limit = largest_stable_step(equation);

    *(State *)cbone_state(run) =
        (State){{cbone_transport_new_level(run), cbone_transport_new_level(run)}};
    return cbone_transport_sample_with(run, fmin(limit / 2, cbone_transport_step(run, 0.5, 0.25)),
                                       richardson ? -1 : limit);
}

/* g = f - Z f */
static CboneStatus previous(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    double **g = ((State *)cbone_state(run))->g, w[WEIGHTS];

    weigh(run, -1, w);
    cbone_stencil_sweep(
        &three_level,
        &(CboneSweep){
            .n = at->n, .f = at->f, .g = at->f, .fp = g[0], .gp = g[1], .w = w, .steps = 1});
    return CBONE_CONTINUE;
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    double w[WEIGHTS];

    weigh(run, 2, w);
    return cbone_transport_sweep_pair(run, &three_level, w, steps, ((State *)cbone_state(run))->g,
                                      0);
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "three-level",
             .summary = "Centred differences over three levels; Zabusky-Kruskal for KdV",
             .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEARITY | CBONE_DISPERSION,
             .traits = CBONE_CONSERVATIVE, .order = 2,
             .stability = "|beta| <= 1, |b| dt/dx^3 <= 0.38; with diffusion never, unless the "
                          "equation is nonlinear and alpha <= 1/4",
             .state_size = sizeof(State), .discretize = discretize, .previous = previous,
             .next = next, .leap = leap);
