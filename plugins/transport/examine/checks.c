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
            return cbone_stop(
                run, CBONE_FAILED,
                "with %s the mass drifts by %.2g; write the step as a difference of fluxes, so "
                "that what leaves one point enters the next, or drop CBONE_CONSERVATIVE",
                cases[i].settings, drift);
    }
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
                                    {"order", check_order},
                                    {"conservation", conservation},
                                    {"stability limit", check_stability_limit},
                                    {"boundaries", boundaries},
                                    {0}};

const CboneChecks transport_checks = {example, checks};
