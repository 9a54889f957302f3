/* A scheme is run on all modes at once, as the spike that is their sum, and each mode's amplitude
 * is read from the solution after every step. Nothing that the scheme declares is used in the
 * numbers.
 */
#include "modes.h"

#include <math.h>

enum { STEPS = 12 };

double natural_step(Medium m)
{
    return 1 / (fabs(m.u) / m.dx + 2 * m.D / pow(m.dx, 2) + 4 * fabs(m.b) / pow(m.dx, 3));
}

double complex exact_exponent(Medium m, double k, double dt)
{
    return (-k * k * m.D + I * (k * k * k * m.b - k * m.u)) * dt;
}

CboneRun *medium_trial(CboneRun *run, Medium m, ptrdiff_t points, double dt, const char *more)
{
    const char *time = dt > 0 ? cbone_format(run, "dt=%.17g t_end=%.17g", dt, 64 * dt) : "";

    return cbone_trial(
        run,
        "n=%td x0=0 length=%.17g velocity=%.17g diffusion=%.17g dispersion=%.17g exact=0 %s %s",
        points, (double)points * m.dx, m.u, m.D, m.b, time, more);
}

/* The solution after a few steps from a formula in x, or NULL. */
static const double *response(CboneRun *run, Medium m, const char *initial)
{
    CboneRun *trial = medium_trial(run, m, POINTS, natural_step(m) / 4,
                                   cbone_format(run, "'initial=%s'", initial));

    return cbone_advance(trial, 3) == CBONE_CONTINUE ? cbone_get_field(trial, NULL, NULL) : NULL;
}

static bool is_linear(CboneRun *run, Medium m)
{
    const char *one = cbone_format(run, "(abs(x/%.17g-128)<2.7)", m.dx);
    const char *other = cbone_format(run, "(-0.7*exp(-(x/%.17g-130)^2/9))", m.dx);
    const double *f = response(run, m, one), *g = response(run, m, other);
    const double *both = response(run, m, cbone_format(run, "%s+%s", one, other));

    for (ptrdiff_t j = 0; f && g && both && j < POINTS; j++)
        if (fabs(f[j] + g[j] - both[j]) > 1e-6)
            return false;
    return true;
}

const char *objection(CboneRun *run, Medium m)
{
    Factors factors[MODES];

    if (cbone_examined(run)->traits & CBONE_RANDOM)
        return "it samples the solution with particles or at random, so a mode has no fixed gain";
    if (!is_linear(run, m))
        return "it is nonlinear, as a limiter makes a scheme, so its modes do not evolve "
               "separately";
    if (!measure_factors(run, m, POINTS, natural_step(m) / 4, MODES, factors))
        return NULL;
    for (int mode = 0; mode < MODES; mode++)
        if (factors[mode].count < 0)
            return "it does not multiply each mode by fixed factors: it treats some points or "
                   "steps "
                   "differently from the rest, or keeps more than four levels";
    return NULL;
}

/* Stores the amplitudes of the first `count` modes `stride` apart, and returns their uncertainty.
 */
static double transform(const double *f, ptrdiff_t points, const double complex *turn, int count,
                        double complex *amplitudes, ptrdiff_t stride)
{
    double size = 0;

    for (ptrdiff_t j = 0; j < points; j++)
        size += fabs(f[j]);
    for (ptrdiff_t mode = 0; mode < count; mode++) {
        double complex sum = 0;

        for (ptrdiff_t j = 0; j < points; j++)
            sum += f[j] * turn[mode * j & (points - 1)];
        amplitudes[mode * stride] = sum;
    }
    return 2e-14 * fmax(size, 1);
}

/* Returns the number of steps that the trial lasted. */
static int fit_modes(CboneRun *run, CboneRun *trial, ptrdiff_t points, int count, Factors *factors)
{
    double complex *turn = CBONE_NEW(run, double complex, points);
    double complex(*amplitudes)[STEPS] = cbone_alloc(run, count, sizeof *amplitudes);
    double noise[STEPS];
    int steps = 0;

    for (ptrdiff_t j = 0; j < points; j++)
        turn[j] = cexp(-2 * M_PI * I * (double)j / (double)points);
    /* The first level is left out, since a scheme may start differently from how it goes on. */
    for (; steps < STEPS && cbone_advance(trial, 1) == CBONE_CONTINUE; steps++)
        noise[steps] = transform(cbone_get_field(trial, NULL, NULL), points, turn, count,
                                 &amplitudes[0][steps], STEPS);
    for (int mode = 0; mode < count; mode++)
        factors[mode] = fit_powers(amplitudes[mode], noise, steps);
    cbone_trial_close(run, trial);
    cbone_free(run, turn);
    cbone_free(run, amplitudes);
    return steps;
}

static CboneRun *spike_trial(CboneRun *run, Medium m, ptrdiff_t points, double dt,
                             double background)
{
    return medium_trial(
        run, m, points, dt,
        cbone_format(run, "'initial=%g+(abs(x/%.17g-%td)<0.5)'", background, m.dx, points / 2));
}

/* The form stops a run that has grown many times over. On a high background the spike has room to
 * grow for longer, at the price of some digits. */
bool measure_factors(CboneRun *run, Medium m, ptrdiff_t points, double dt, int count,
                     Factors *factors)
{
    return fit_modes(run, spike_trial(run, m, points, dt, 0), points, count, factors) == STEPS ||
           fit_modes(run, spike_trial(run, m, points, dt, 1e5), points, count, factors) >= 3;
}

/* The most that any mode grows, in units of what could be rounding: over 1 is unstable. */
static double growth(CboneRun *run, Medium m, double dt)
{
    Factors factors[MODES];
    double most = 0;

    if (fit_modes(run, spike_trial(run, m, POINTS, dt, 0), POINTS, MODES, factors) < STEPS)
        return INFINITY;
    for (int mode = 0; mode < MODES; mode++)
        most = fmax(most, (factors[mode].gain - 1) / (1e-11 + 3 * factors[mode].doubt));
    return most;
}

static bool is_stable(CboneRun *run, Medium m, double dt)
{
    return growth(run, m, dt) <= 1;
}

double largest_stable_step(CboneRun *run, Medium m)
{
    /* Not a round ratio: whole Courant numbers are often stable when their neighbours are not. */
    const double ratio = 1.9, unit = natural_step(m);
    double stable = 0.11 * unit, unstable = INFINITY;

    for (; !is_stable(run, m, stable); stable /= ratio * ratio) {
        unstable = stable;
        if (stable < 1e-4 * unit)
            return 0;
    }
    while (isinf(unstable)) {
        if (stable > 1e3 * unit)
            return INFINITY;
        if (is_stable(run, m, stable * ratio))
            stable *= ratio;
        else
            unstable = stable * ratio;
    }
    while (unstable - stable > 2e-7 * stable) {
        const double middle = (stable + unstable) / 2;
        *(is_stable(run, m, middle) ? &stable : &unstable) = middle;
    }
    /* Past a true limit, growth soon dwarfs rounding. Otherwise it was there all along, unseen. */
    if (growth(run, m, 2 * unstable) < 1e3)
        return 0;
    const double digit = pow(10, floor(log10(unstable)) - 5);
    return round(unstable / digit) * digit;
}
