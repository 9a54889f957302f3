/* `cbone stability`: gain and phase speed against wavenumber, and the modified equation
 *
 *   f_t + u f_x + (b + b_num) f_xxx = (D + D_num) f_xx
 *
 * With g the factor that follows the true solution, log(g/exact)/dt = -k^2 D_num + i k^3 b_num +
 * ...
 */
#include "examine.h"
#include "modes.h"

#include <cbone/forms/transport.h>

static Medium medium_of(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const uint64_t needs = cbone_needs(run);

    if (needs & ~(uint64_t)(CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_DISPERSION | CBONE_WALLS))
        cbone_decline(
            run,
            "the analysis does not apply: it needs a linear equation with constant coefficients "
            "on an even slab. Freeze them, as in `cbone stability advection velocity=%.3g "
            "diffusion=%.3g`",
            equation->speed, equation->diffusion->most);
    if (!(needs & (CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_DISPERSION)))
        cbone_refuse(run,
                     "nothing moves in this equation; give a velocity, diffusion or dispersion");
    if (needs & CBONE_WALLS)
        cbone_warn(
            run,
            "this analyses the interior, on a periodic mesh; the ends can add limits of their own");
    return (Medium){equation->velocity->value, equation->diffusion->value, equation->dispersion,
                    equation->line->dx};
}

/* The step that a run of the user's problem would take. */
static double step_of(CboneRun *run, Medium m)
{
    const CboneTransport *equation = cbone_transport_of(run);
    CboneRun *trial = medium_trial(run, m, equation->line->n, equation->dt,
                                   cbone_format(run, "t_end=%.17g", equation->t_end));

    if (cbone_status(trial) > CBONE_FINISHED)
        cbone_decline(run, "%s", cbone_message(trial));
    return equation->dt > 0 ? equation->dt : cbone_clock(trial)->dt;
}

static double complex nearest_root(const Factors *factors, double complex expected)
{
    double complex nearest = factors->count > 0 ? factors->root[0] : 0;

    for (int k = 1; k < factors->count; k++)
        if (cabs(factors->root[k] - expected) < cabs(nearest - expected))
            nearest = factors->root[k];
    return nearest;
}

/* The limit at k = 0 of a function of k^2, from its values at k, 2k and 3k. */
static double at_long_waves(const double y[3])
{
    return (15 * y[0] - 6 * y[1] + y[2]) / 10;
}

static double unless_negligible(double value, double scale)
{
    return fabs(value) < 1e-7 * scale ? 0 : value;
}

static void report_modified_equation(CboneRun *run, Medium m, double dt)
{
    const double reach =
        fabs(m.u) * dt / m.dx + sqrt(m.D * dt) / m.dx + cbrt(fabs(m.b) * dt) / m.dx;
    const double rate = 1 / natural_step(m);
    double diffusion[3], dispersion[3], speed[3];
    ptrdiff_t points = POINTS;
    Factors factors[4];

    while ((double)points < POINTS * reach &&
           points < 1 << 18) /* waves long beside one step's reach */
        points *= 2;
    if (!measure_factors(run, m, points, dt, 4, factors))
        return;
    for (int mode = 1; mode <= 3; mode++) {
        const double k = 2 * M_PI * mode / ((double)points * m.dx);
        const double complex exact = cexp(exact_exponent(m, k, dt));
        const double complex excess = clog(nearest_root(&factors[mode], exact) / exact) / dt;

        if (factors[mode].count <= 0 || factors[mode].doubt > 0.05 * pow(k * m.dx, 3))
            return;
        diffusion[mode - 1] = -creal(excess) / (k * k);
        dispersion[mode - 1] = cimag(excess) / (k * k * k);
        speed[mode - 1] = -cimag(excess) / k;
    }
    cbone_value(run, "numerical_diffusion",
                unless_negligible(at_long_waves(diffusion), rate * pow(m.dx, 2)));
    if (fabs(at_long_waves(speed)) < 1e-4 * rate * m.dx)
        cbone_value(run, "numerical_dispersion",
                    unless_negligible(at_long_waves(dispersion), rate * pow(m.dx, 3)));
    else
        cbone_warn(
            run,
            "long waves move at %.4g rather than %.4g, so it is not consistent with the equation",
            m.u + at_long_waves(speed), m.u);
}

static void report_curve(CboneRun *run, const char *name, const double *values, const double *exact,
                         int first)
{
    const CboneMesh modes = {.dimension = 1,
                             .points = MODES - first,
                             .origin = first * M_PI / (MODES - 1),
                             .spacing = M_PI / (MODES - 1)};

    cbone_view(run, (CboneView){.name = name, .mesh = &modes, .axis = "k dx"});
    cbone_field(run, (CboneField){.name = name, .data = values + first});
    cbone_field(run, (CboneField){.name = "exact", .data = exact + first, .reference = true});
}

/* The phase follows the true root from mode to mode, so that it is not confused by whole turns. */
static void report_curves(CboneRun *run, Medium m, double dt, const Factors *factors)
{
    double gain[MODES], exact_gain[MODES], speed[MODES] = {0}, exact_speed[MODES] = {0};
    double complex root = 1, last_exact = 0;
    double phase = 0, turned = 0, worst = 0;

    for (int mode = 0; mode < MODES; mode++) {
        const double k = 2 * M_PI * mode / (POINTS * m.dx);
        const double complex exact = exact_exponent(m, k, dt);
        const double expected = phase + (mode < 2 ? cimag(exact - last_exact) : turned);

        gain[mode] = factors[mode].count < 0 ? NAN : factors[mode].gain;
        exact_gain[mode] = exp(creal(exact));
        worst = fmax(worst, gain[mode] - 3 * factors[mode].doubt > 1 + 1e-11 ? gain[mode]
                                                                             : fmin(gain[mode], 1));
        root = nearest_root(&factors[mode], cabs(root) * cexp(I * expected));
        turned = expected + carg(root * cexp(-I * expected)) - phase;
        phase += turned;
        last_exact = exact;
        if (mode > 0) {
            speed[mode] = cabs(root) > 1e-9 ? -phase / (k * dt) : NAN;
            exact_speed[mode] = -cimag(exact) / (k * dt);
        }
    }
    cbone_value(run, "gain_max", worst);
    report_curve(run, "gain", gain, exact_gain, 0);
    if (m.u != 0 || m.b != 0)
        report_curve(run, "phase_speed", speed, exact_speed, 1);
}

static CboneStatus analyse(CboneRun *run)
{
    const Medium m = medium_of(run);
    const double dt = step_of(run, m);
    CboneRun *trial = medium_trial(run, m, POINTS, natural_step(m) / 4, "");
    Factors factors[MODES];

    if (cbone_advance(trial, 2) == CBONE_FAILED)
        return cbone_stop(run, CBONE_FAILED, "%s", cbone_message(trial));
    const char *why_not = objection(run, m);

    if (why_not)
        cbone_decline(run, "the analysis does not apply: %s", why_not);
    const double dt_max = largest_stable_step(run, m);

    cbone_value(run, "dt", dt);
    cbone_value(run, "dt_max", dt_max);
    if (measure_factors(run, m, POINTS, dt, MODES, factors))
        report_curves(run, m, dt, factors);
    report_modified_equation(run, m, dt);
    if (dt_max == 0)
        cbone_note(run, "some mode grows at every dt, however small");
    else if (dt > dt_max * (1 + 1e-5))
        cbone_note(run, "dt=%g is past the limit, so some modes grow", dt);
    return CBONE_FINISHED;
}

const CboneStability transport_stability = {
    analyse, "dt dt_max gain_max numerical_diffusion numerical_dispersion"};
