/* CIP: f and its slope g = dx f_x are carried along the flow, by the cubic that matches both at the
 * two ends of the interval that a point comes from. Third order, at any Courant number.
 *
 * Where u varies, a point x that comes from X(x) takes f(X) X', which conserves mass, and the slope
 * f_x(X) X'^2 + f(X) X''.
 *
 * Diffusion, nonlinear terms and the source make a second phase. Where the phases do not commute,
 * half of the second comes before the first (Strang's splitting).
 */
#include "cip/cip.h"

#include <string.h>

/* The weights of f0, f1, g0, g1 in the cubic at s, between points 0 and 1, and in its slope. */
CBONE_INLINE void hermite(double s, double value[4], double slope[4])
{
    const double r = 1 - s;

    value[1] = s * s * (3 - 2 * s);
    value[0] = 1 - value[1];
    value[2] = s * r * r;
    value[3] = -s * s * r;
    slope[1] = 6 * s * r;
    slope[0] = -slope[1];
    slope[2] = r * (1 - 3 * s);
    slope[3] = s * (3 * s - 2);
}

CBONE_STENCIL_PAIR(shift_cubic, 1)
{
    const double rise = f[1] - f[0];

    *fp = f[0] + w[1] * rise + w[2] * g[0] + w[3] * g[1];
    *gp = w[5] * rise + w[6] * g[0] + w[7] * g[1];
}

CBONE_VECTORISED(remap,
                 (ptrdiff_t from, ptrdiff_t to, double n, const double *back, const double *f,
                  const double *g, double *restrict fp, double *restrict gp),
                 (from, to, n, back, f, g, fp, gp))
{
#pragma GCC ivdep
    for (ptrdiff_t j = from; j < to; j++) {
        const double *d = back + j, whole = floor(d[0]), place = (double)j + whole;
        const ptrdiff_t i = (ptrdiff_t)(place - n * floor((place + 0.5) * (1 / n)));
        const double stretch = 1 + (8 * (d[1] - d[-1]) - (d[2] - d[-2])) * (1.0 / 12);
        double value[4], slope[4];

        hermite(d[0] - whole, value, slope);
        const double rise = f[i + 1] - f[i];
        const double F = f[i] + value[1] * rise + value[2] * g[i] + value[3] * g[i + 1];
        const double G = slope[1] * rise + slope[2] * g[i] + slope[3] * g[i + 1];

        fp[j] = F * stretch;
        gp[j] = G * stretch * stretch + F * (d[1] - 2 * d[0] + d[-1]);
    }
}

/* The first phase: from f and g[0] to fp and g[0]. Several steps at once need a constant u. */
static CboneStatus advect(CboneRun *run, const double *f, int64_t steps)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLevels *at = cbone_transport_levels(run);
    Cip *state = cbone_state(run);
    double w[8], **g = state->g;

    if (state->back) {
        const int threads = cbone_threads(20.0 * (double)at->n);

        if (equation->velocity->in_t)
            trace_all(run, state->back);
        g[0][at->n] = g[0][0];
#pragma omp parallel for num_threads(threads)
        for (int i = 0; i < threads; i++) {
            const unsigned saved = cbone_flush_subnormals();

            remap(at->n * i / threads, at->n * (i + 1) / threads, (double)at->n, state->back, f,
                  g[0], at->fp, g[1]);
            cbone_restore_subnormals(saved);
        }
    } else {
        const double back = trace_one(run);
        const ptrdiff_t shift = (ptrdiff_t)fmod(-floor(back), (double)at->n);

        hermite(back - floor(back), w, w + 4);
        if (!(cbone_needs(run) & ~CBONE_ADVECTION))
            return cbone_transport_sweep_pair(run, &shift_cubic, w, steps, g, shift);
        cbone_stencil_sweep(&shift_cubic,
                            &(CboneSweep){at->n, f, g[0], at->fp, g[1], w, 1, shift, false});
    }
    cbone_transport_swap_levels(run, &g[0], &g[1]);
    return CBONE_CONTINUE;
}

static bool has_second_phase(CboneRun *run)
{
    return cbone_needs(run) & (CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    Cip *state = cbone_state(run);

    cbone_transport_sample_with(run, cbone_transport_step(run, 0.5, 0.25), INFINITY);
    state->g[0] = cbone_transport_new_level(run);
    state->g[1] = cbone_transport_new_level(run);
    if (equation->velocity->in_x)
        state->back = cbone_transport_new_level(run);
    if (equation->velocity->in_x && !equation->velocity->in_t)
        trace_all(run, state->back);
    if (has_second_phase(run) && equation->velocity->value != 0 &&
        (equation->velocity->in_x || equation->diffusion->in_x ||
         (equation->source && cbone_formula_uses(equation->source, "x"))))
        state->spare = cbone_transport_new_level(run);
    return CBONE_CONTINUE;
}

static CboneStatus previous(CboneRun *run)
{
    add_slopes(run, 1, cbone_transport_first_level(run), ((Cip *)cbone_state(run))->g[0]);
    return CBONE_CONTINUE;
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;
    double *spare = ((Cip *)cbone_state(run))->spare;
    const double early = spare ? dt / 2 : 0;

    if (spare) {
        memcpy(spare, at->f, (size_t)at->n * sizeof(double));
        diffuse(run, spare, t, early);
    }
    const CboneStatus status = advect(run, spare ? spare : at->f, steps);

    if (has_second_phase(run))
        diffuse(run, at->fp, t + early, dt - early);
    return status;
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "cip", .summary = "Cubic interpolation of f and its slope along the flow",
             .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE |
                        CBONE_VARYING,
             .order = 3, .stability = "any dt", .state_size = sizeof(Cip), .discretize = discretize,
             .previous = previous, .next = next, .leap = leap);
