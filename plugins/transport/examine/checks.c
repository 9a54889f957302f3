/* `cbone check` for transport schemes: what one does, against what it declares. */
#include "examine.h"
#include "modes.h"

#include <cbone/forms/transport.h>

static bool has_trait(CboneRun *run, uint64_t trait)
{
    return cbone_examined(run)->traits & trait;
}

/* The simplest linear equation that the scheme can do. */
static Medium simplest(CboneRun *run)
{
    const uint64_t handles = cbone_examined(run)->handles;

    if (!(handles & (CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_DISPERSION)))
        cbone_decline(run, "it does no linear term");
    return handles & CBONE_ADVECTION   ? (Medium){.u = 1, .dx = 1}
           : handles & CBONE_DIFFUSION ? (Medium){.D = 0.5, .dx = 1}
                                       : (Medium){.b = 0.01, .dx = 1};
}

static const char *simplest_settings(CboneRun *run)
{
    const Medium m = simplest(run);

    return cbone_format(run, "velocity=%g diffusion=%g dispersion=%g", m.u, m.D, m.b);
}

static const char *example(CboneRun *run)
{
    const uint64_t handles = cbone_examined(run)->handles;

    if (handles & CBONE_ADVECTION) /* enough points for several tiles of a tuned sweep */
        return has_trait(run, CBONE_RANDOM) && handles & CBONE_DIFFUSION
                   ? "velocity=1 diffusion=0.1 t_end=8"
               : cbone_examined(run)->leap ? "velocity=1 n=5003 t_end=1"
                                           : "velocity=1 t_end=16";
    if (handles & (CBONE_DIFFUSION | CBONE_DISPERSION))
        return cbone_format(run, "%s t_end=8", simplest_settings(run));
    return handles & CBONE_NONLINEARITY ? "nonlinearity=1 t_end=4" : "t_end=4";
}

static CboneRun *finished(CboneRun *trial)
{
    cbone_advance(trial, CBONE_TO_THE_END);
    return trial;
}

/* The largest error of a trial taken to its end; infinite if it did not end well. */
static double error_of(CboneRun *trial)
{
    return cbone_status(finished(trial)) == CBONE_FINISHED ? cbone_get_value(trial, "error_max")
                                                           : INFINITY;
}

/* Small and odd sizes, where a loop's bounds go wrong. The core and the form watch the arrays. */
static CboneStatus arrays(CboneRun *run)
{
    static const int sizes[] = {5, 37, 64};

    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        CboneRun *trial = cbone_trial(run, "%s n=%d t_end=2", example(run), sizes[i]);

        if (cbone_status(finished(trial)) == CBONE_FAILED)
            return cbone_stop(run, CBONE_FAILED, "with n=%d: %s", sizes[i], cbone_message(trial));
    }
    return CBONE_FINISHED;
}

static CboneStatus both_signs(CboneRun *run)
{
    if (!(cbone_examined(run)->handles & CBONE_ADVECTION))
        cbone_decline(run, "it does no advection");
    const double right = error_of(cbone_trial(run, "velocity=1 n=128 position=28 width=4 t_end=8"));
    const double left = error_of(cbone_trial(run, "velocity=-1 n=128 position=36 width=4 t_end=8"));

    if (isinf(left) && isinf(right))
        cbone_decline(run, "it fails in both directions");
    if (fmax(left, right) <= 2 * fmin(left, right) + 1e-9)
        return CBONE_FINISHED;
    return cbone_stop(
        run, CBONE_FAILED,
        "the error is %.2g for velocity=1 but %.2g for velocity=-1; take the upstream side from "
        "the sign of beta, and use fabs(beta) where its size is meant",
        right, left);
}

/* The same pulse, half a period apart: once clear of the ends, and once across them. */
static CboneStatus periodic_wrap(CboneRun *run)
{
    const char *shape = cbone_format(run, "%s n=128 width=3 t_end=3", simplest_settings(run));
    CboneRun *inside = cbone_trial(run, "%s position=31", shape),
             *across = cbone_trial(run, "%s position=63", shape);

    if (isinf(error_of(inside)))
        cbone_decline(run, "it fails away from the ends too");
    double apart = error_of(across) > 2 * error_of(inside) + 1e-9 ? error_of(across) : 0;

    for (int j = 0; j < 128 && isfinite(apart) && !has_trait(run, CBONE_RANDOM); j++)
        apart = fmax(apart, fabs(cbone_get_field(inside, NULL, NULL)[j] -
                                 cbone_get_field(across, NULL, NULL)[(j + 64) % 128]));
    if (apart < 1e-6)
        return CBONE_FINISHED;
    return cbone_stop(
        run, CBONE_FAILED,
        "a pulse changes by %.2g when it crosses the periodic ends; set every fp[j] from 0 to "
        "n - 1, reading f[-1] and f[n] for the neighbours there",
        apart);
}

/* The mean error, which a limiter's clipping of the peak does not dominate. */
static double mean_error(CboneRun *run, int n)
{
    CboneRun *trial =
        cbone_trial(run, "%s n=%d t_end=%d", simplest_settings(run), n, simplest(run).u ? 16 : 2);
    double sum = 0;

    if (isinf(error_of(trial)))
        return INFINITY;
    for (int j = 0; j < n; j++)
        sum +=
            fabs(cbone_get_field(trial, NULL, NULL)[j] - cbone_get_field(trial, "exact", NULL)[j]);
    return sum / n;
}

static CboneStatus order(CboneRun *run)
{
    const double declared = cbone_examined(run)->order;

    if (declared == 0 || has_trait(run, CBONE_RANDOM))
        cbone_decline(run, declared == 0 ? "it declares none; add .order" : "noise hides it");
    const double coarse = mean_error(run, 128), fine = mean_error(run, 256),
                 measured = log2(coarse / fine);

    if (isinf(fine) || isinf(coarse))
        return cbone_stop(run, CBONE_FAILED,
                          "it blows up on a smooth pulse at its own dt, so it has no order");
    if (fine < 1e-12) {
        cbone_note(run, "the error is down to rounding");
        return CBONE_FINISHED;
    }
    if (measured < declared - 0.3)
        return cbone_stop(
            run, CBONE_FAILED,
            "it declares order %g, but its error falls with order %.2f (%.2g, then %.2g); a term "
            "of "
            "the Taylor series is missing or wrong, in space or in time, or .order is overstated",
            declared, measured, coarse, fine);
    cbone_note(run, "%.2f measured, %g declared%s", measured, declared,
               measured > declared + 0.7 ? "; it could declare more" : "");
    return CBONE_FINISHED;
}

static CboneStatus conservation(CboneRun *run)
{
    static const struct {
        uint64_t needs;
        const char *settings;
    } cases[] = {{CBONE_ADVECTION, "velocity=0.7"},
                 {CBONE_DIFFUSION, "diffusion=0.1"},
                 {CBONE_NONLINEARITY, "nonlinearity=0.5"},
                 {CBONE_ADVECTION | CBONE_VARYING_VELOCITY, "velocity=1+sin(pi*x/32)/2"},
                 {CBONE_DIFFUSION | CBONE_VARYING_DIFFUSION, "diffusion=0.2+sin(pi*x/32)/8"}};

    if (!has_trait(run, CBONE_CONSERVATIVE))
        cbone_decline(run, "it does not declare CBONE_CONSERVATIVE");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (cases[i].needs & ~cbone_examined(run)->handles)
            continue;
        CboneRun *trial =
            finished(cbone_trial(run, "%s position=59 width=5 t_end=4 exact=0", cases[i].settings));
        const double drift = cbone_get_value(trial, "mass_drift");

        if (cbone_status(trial) == CBONE_FINISHED && !(fabs(drift) < 1e-9))
            return cbone_stop(run, CBONE_FAILED,
                              "with %s the mass drifts by %.2g; write the step as a difference of "
                              "fluxes, so that "
                              "what leaves one point enters the next, or drop CBONE_CONSERVATIVE",
                              cases[i].settings, drift);
    }
    return CBONE_FINISHED;
}

/* Where modes say nothing, a rough shape is run for long just inside the declared limit. */
static CboneStatus stays_bounded(CboneRun *run, Medium m, double dt)
{
    CboneRun *trial =
        medium_trial(run, m, 64, dt, cbone_format(run, "initial=box t_end=%.17g", 200 * dt));

    if (cbone_status(finished(trial)) != CBONE_FINISHED || !(cbone_get_value(trial, "max") < 2))
        return cbone_stop(run, CBONE_FAILED,
                          "a box grows at dt=%g with dx=1, which it takes to be stable; lower "
                          "the limit in `discretize`",
                          dt);
    cbone_note(run, "a box stays bounded at dt=%g with dx=1", dt);
    return CBONE_FINISHED;
}

static CboneStatus stability_limit(CboneRun *run)
{
    const Medium m = simplest(run);
    const CboneClock *own = cbone_clock(medium_trial(run, m, POINTS, 0, ""));
    const char *number = m.u ? "a Courant number" : m.D ? "a diffusion number" : "b dt/dx^3";
    const double unit = m.u + m.D + m.b; /* that number for dt = 1 */

    if (objection(run, m))
        return stays_bounded(run, m,
                             own->limit > 0 && isfinite(own->limit) ? 0.98 * own->limit : own->dt);
    const double measured = largest_stable_step(run, m);

    if (measured < natural_step(m) / 100)
        return cbone_stop(
            run, CBONE_FAILED,
            "some mode grows however small dt is; `cbone stability` shows which. A centred "
            "or downstream difference with a forward step in time does that");
    if (measured < 0.995 * fmax(own->limit, own->dt))
        return cbone_stop(
            run, CBONE_FAILED,
            "it takes %s of %.4g to be stable, but modes grow beyond %.4g; give the true "
            "limit to cbone_transport_sample_within()",
            number, unit * fmax(own->limit, own->dt), unit * measured);
    if (isinf(measured))
        cbone_note(run, "stable at every dt tried");
    else
        cbone_note(run, "stable up to %s of %.4g%s", number, unit * measured,
                   own->limit > 0 ? "" : "; declare it with cbone_transport_sample_within()");
    return CBONE_FINISHED;
}

static CboneStatus boundaries(CboneRun *run)
{
    static const struct {
        uint64_t needs;
        const char *name, *settings;
    } cases[] = {
        {CBONE_ADVECTION, "inflow and outflow",
         "velocity=1 left=dirichlet:sin(-t/8) right=outflow initial=sin(x/8) exact=sin((x-t)/8)"},
        {CBONE_DIFFUSION, "an insulated and a cold end",
         "diffusion=1 length=16 n=32 left=neumann:0 right=dirichlet:0 "
         "initial=cos(pi*x/32) exact=cos(pi*x/32)*exp(-t*(pi/32)^2)"}};
    const uint64_t handles = cbone_examined(run)->handles;

    if (!(handles & CBONE_WALLS))
        cbone_decline(run, "it is for periodic meshes only");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CboneRun *trial =
            cases[i].needs & ~handles ? NULL : cbone_trial(run, "t_end=16 %s", cases[i].settings);

        if (trial && cbone_status(trial) != CBONE_UNSUPPORTED && !(error_of(trial) < 0.15))
            return cbone_stop(run, CBONE_FAILED,
                              "with %s the error is %.2g; see it with %s t_end=16", cases[i].name,
                              error_of(trial), cases[i].settings);
    }
    return CBONE_FINISHED;
}

static const CboneCheck checks[] = {{"arrays", arrays},
                                    {"consistency", check_consistency},
                                    {"both signs", both_signs},
                                    {"periodic wrap", periodic_wrap},
                                    {"order", order},
                                    {"conservation", conservation},
                                    {"stability limit", stability_limit},
                                    {"boundaries", boundaries},
                                    {0}};

const CboneChecks transport_checks = {example, checks};
