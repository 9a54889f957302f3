/* CIP: f and its slope g = dx f_x are carried along the flow, by the cubic that matches both at the
 * two ends of the interval that a point comes from. Third order, at any Courant number.
 *
 * Where u varies, a point x that comes from X(x) takes f(X) X', which conserves mass, and the slope
 * f_x(X) X'^2 + f(X) X''.
 *
 * Diffusion, nonlinear terms and the source make a second phase, of second order: explicit steps on
 * f, as many as are needed for stability, during which g changes as d1 f does. Where the phases do
 * not commute, half of the second comes before the first (Strang's splitting).
 *
 * Inner steps follow from the step in hand and never from t_end, so a longer run repeats the bits.
 */
#include <cbone/kit/balance.h>
#include <string.h>

typedef struct {
    double *g[2];
    double *back;  /* (X - x)/dx at each point, if u varies in x */
    double *spare; /* a level, if the phases do not commute */
} State;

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

/* The largest magnitude of u or D at time t. */
static double most_at(CboneRun *run, const CboneCoefficient *coefficient, double t)
{
    const CboneTransport *equation = cbone_transport_of(run);
    double most = 0;

    if (!coefficient->in_t)
        return coefficient->most;
    if (!coefficient->in_x)
        return fabs(CBONE_EVAL(coefficient->formula, equation->line->x0, t));
    const double *values = coefficient == equation->velocity
                               ? cbone_transport_velocity(run, CBONE_AT_POINTS, t)
                               : cbone_transport_diffusion(run, CBONE_AT_FACES, t);

    for (ptrdiff_t j = 0; j < equation->line->n; j++)
        most = fmax(most, fabs(values[j]));
    return most;
}

/* How many pieces of a span follow the changes of u or D: four for each time that it travels its
 * own size, as seen at a few places and at more and more unevenly spaced times. */
static double pieces_to_follow(CboneRun *run, const CboneCoefficient *coefficient, double t,
                               double span)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const int places = coefficient->in_x ? 13 : 1;
    double pieces = 1;

    for (int times = 8; coefficient->in_t && times <= 1 << 15; times *= 4) {
        double most = 0, longest = 0;

        for (int k = 0; k < places; k++) {
            const double x = cbone_line_x(line, k * line->n / places);
            double path = 0, last = 0;

            for (int i = 0; i < times; i++) {
                const double share = (i + fmod(0.618033988749895 * i * i, 1)) / times;
                const double value = CBONE_EVAL(coefficient->formula, x, t + share * span);

                path += i > 0 ? fabs(value - last) : 0;
                most = fmax(most, fabs(value));
                last = value;
            }
            longest = fmax(longest, path);
        }
        pieces = longest > 0 ? ceil(4 * longest / most) : 1;
        if (2 * pieces <= times)
            break;
    }
    return pieces;
}

/* The pieces that a path is traced in, none of which crosses more than about one interval. */
static int64_t pieces_of_path(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneCoefficient *u = equation->velocity;
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;
    const double most = fmax(most_at(run, u, t), most_at(run, u, t + dt));

    return (int64_t)fmin(
        fmax(ceil(dt * (most / equation->line->dx)), pieces_to_follow(run, u, t, dt)), 1e18);
}

/* (X - x)/dx for the point that reaches x at t + dt, by the classical Runge-Kutta method. */
static double traced_back(CboneRun *run, double x, int64_t pieces)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const double dt = cbone_clock(run)->dt, end = cbone_clock(run)->t + dt;
    const double h = dt / (double)pieces;
    double back = 0;

    for (int64_t i = 0; i < pieces; i++) {
        double u = 0, sum = 0;

        for (int k = 0; k < 4; k++) {
            const double part = k == 0 ? 0 : k == 3 ? 1 : 0.5;

            u = CBONE_EVAL(equation->velocity->formula,
                           cbone_line_wrap(line, x + back - part * h * u),
                           fmax(end - ((double)i + part) * h, 0));
            sum += part == 0.5 ? 2 * u : u;
        }
        back -= h * sum / 6;
        if (i % 1024 == 1023)
            cbone_progress(run, -1);
    }
    return back / line->dx;
}

static void trace_all(CboneRun *run, double *back)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const int64_t pieces = pieces_of_path(run);

    for (ptrdiff_t j = 0; j < line->n; j++) {
        back[j] = traced_back(run, cbone_line_x(line, j), pieces);
        if (j % 1024 == 1023)
            cbone_progress(run, -1);
    }
    cbone_line_ghosts(line, 0, back, CBONE_GHOSTS);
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
    State *state = cbone_state(run);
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
        const double back = equation->velocity->in_t ? traced_back(run, 0, pieces_of_path(run))
                                                     : -cbone_transport_courant(run);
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

/* g += sign d1 f */
static void add_slopes(CboneRun *run, double sign, double *f, double *g)
{
    const ptrdiff_t n = cbone_transport_levels(run)->n;

    cbone_transport_ghosts(run, 0, f);
    for (ptrdiff_t j = 0; j < n; j++)
        g[j] += sign * (f[j + 1] - f[j - 1]) / 2;
}

/* The nonlinear flux, between parabolas that lean upwind. */
static void fluxes(const CboneStrip *strip, double *flux)
{
    const double *f = strip->f;
    double left[CBONE_STRIP], right[CBONE_STRIP];

    for (ptrdiff_t i = 0; i < strip->n; i++) {
        left[i] = (-f[i - 2] + 5 * f[i - 1] + 2 * f[i]) * (1.0 / 6);
        right[i] = (2 * f[i - 1] + 5 * f[i] - f[i + 1]) * (1.0 / 6);
    }
    cbone_strip_upwind(strip, left, right, flux);
}

/* The inner steps to a unit of time that f needs, from t for h. */
static double present_rate(CboneRun *run, const double *f, double t, double h)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const CboneCoefficient *D = equation->diffusion;
    const bool nonlinear = cbone_needs(run) & CBONE_NONLINEAR;
    const bool reacts = equation->source && cbone_formula_uses(equation->source, "f");
    double speed = 0, reaction = 0;

    for (ptrdiff_t j = 0; j < line->n && (nonlinear || reacts); j++) {
        const double x = cbone_line_x(line, j);

        for (int i = 0; i < 2 && nonlinear; i++) {
            const double gain = i ? h * cbone_transport_source(equation, x, t, f[j]) : 0;

            speed = fmax(speed, fabs(cbone_transport_flux_slope(equation, f[j] + gain)));
        }
        reaction = fmax(reaction, fabs(cbone_transport_source_slope(equation, x, t + h, f[j])));
    }
    return 2 * speed / line->dx + reaction +
           4 * fmax(most_at(run, D, t), most_at(run, D, t + h)) / (line->dx * line->dx);
}

/* Heun's method, in place. */
static void inner_step(CboneRun *run, double *f, double t, double h)
{
    static const CboneBalance balance = {.fluxes = fluxes, .stages = 2, .still = true};
    double *stage = ((State *)cbone_state(run))->g[1];

    cbone_balance_stage(run, &balance, (CboneStage){t, h, 0, f, NULL, stage});
    cbone_balance_stage(run, &balance, (CboneStage){t + h, h, 0.5, stage, f, f});
    cbone_progress(run, -1);
}

/* Each step is an equal share of what is left, halved until it suits. A blow-up would halve it for
 * ever, so it stops at `shortest`. */
static void adapt_steps(CboneRun *run, double *f, double t, double span, double shortest)
{
    const double longest =
        span / pieces_to_follow(run, cbone_transport_of(run)->diffusion, t, span);
    double h = longest, left = span;

    while (left > 0) {
        const double now = t + (span - left);
        double pieces = ceil(left / fmin(2 * h, longest) * (1 - 1e-6));

        while (left / pieces > shortest &&
               left / pieces * present_rate(run, f, now, left / pieces) > 1 + 1e-6)
            pieces *= 2;
        h = left / pieces;
        inner_step(run, f, now, h);
        left -= h;
    }
}

/* The second phase, in place. */
static void diffuse(CboneRun *run, double *f, double t, double span)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const bool nonlinear = cbone_needs(run) & CBONE_NONLINEAR;
    const double speed = nonlinear ? equation->speed + equation->velocity->most : 0;
    const double rate =
        2 * speed / equation->line->dx + 4 * equation->diffusion_rate + equation->reaction_rate;
    const double pieces = fmax(ceil(span * rate * (1 - 1e-12)), 1), dt = span / pieces;
    double *g = ((State *)cbone_state(run))->g[0];

    if (pieces * (double)cbone_clock(run)->steps > 1e12)
        cbone_decline(run, "cip would take over 1e12 steps in its second phase; shorten t_end, "
                           "coarsen the mesh or use an implicit scheme");
    add_slopes(run, -1, f, g);
    if (equation->source || equation->diffusion->in_t || (nonlinear && equation->velocity->in_t))
        adapt_steps(run, f, t, span, dt / 64);
    else
        for (int64_t i = 0; i < (int64_t)pieces; i++)
            inner_step(run, f, t + (double)i * dt, dt);
    add_slopes(run, 1, f, g);
}

static bool has_second_phase(CboneRun *run)
{
    return cbone_needs(run) & (CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    State *state = cbone_state(run);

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
    add_slopes(run, 1, cbone_transport_first_level(run), ((State *)cbone_state(run))->g[0]);
    return CBONE_CONTINUE;
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;
    double *spare = ((State *)cbone_state(run))->spare;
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
             .order = 3, .stability = "any dt", .state_size = sizeof(State),
             .discretize = discretize, .previous = previous, .next = next, .leap = leap);
