/* Diffusion, nonlinear terms and the source, to second order: explicit steps on f, as many as are
 * needed for stability, during which g changes as d1 f does. */
#include "cip.h"

#include <cbone/kit/balance.h>

void add_slopes(CboneRun *run, double sign, double *f, double *g)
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
    double *stage = ((Cip *)cbone_state(run))->g[1];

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

void diffuse(CboneRun *run, double *f, double t, double span)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const bool nonlinear = cbone_needs(run) & CBONE_NONLINEAR;
    const double speed = nonlinear ? equation->speed + equation->velocity->most : 0;
    const double rate =
        2 * speed / equation->line->dx + 4 * equation->diffusion_rate + equation->reaction_rate;
    const double pieces = fmax(ceil(span * rate * (1 - 1e-12)), 1), dt = span / pieces;
    double *g = ((Cip *)cbone_state(run))->g[0];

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
