/* The order and the stability limit that a scheme declares, for each linear term that it handles.
 */
#include "examine.h"
#include "modes.h"

#include <cbone/forms/transport.h>
#include <string.h>

static const struct Term {
    uint64_t needs;
    const char *name;
    const char *number; /* what its coefficient times dt is called, with dx = 1 */
    Medium medium;
} terms[] = {{CBONE_ADVECTION, "velocity=1", "Courant number", {.u = 1, .dx = 1}},
             {CBONE_ADVECTION, "velocity=-1", "Courant number", {.u = -1, .dx = 1}},
             {CBONE_DIFFUSION, "diffusion=0.5", "diffusion number", {.D = 0.5, .dx = 1}},
             {CBONE_DISPERSION, "dispersion=0.1", "b dt/dx^3", {.b = 0.1, .dx = 1}}};

/* Whether the scheme takes the term alone, and without a warning that it is unstable there. */
static bool is_claimed(CboneRun *run, const struct Term *term)
{
    if (term->needs & ~cbone_examined(run)->handles)
        return false;
    CboneRun *trial = medium_trial(run, term->medium, POINTS, 0, "");

    for (int i = 0; cbone_get_warning(trial, i); i++)
        if (strstr(cbone_get_warning(trial, i), "unstable"))
            return false;
    return cbone_status(trial) == CBONE_CONTINUE;
}

/* Tries each term that is claimed. `try` notes what it found, or fails. */
static CboneStatus for_each_term(CboneRun *run, CboneStatus (*try)(CboneRun *, const struct Term *))
{
    const char *found = "";

    for (const struct Term *term = terms; term < terms + sizeof terms / sizeof *terms; term++) {
        if (!is_claimed(run, term))
            continue;
        if (try(run, term) != CBONE_FINISHED)
            return cbone_stop(run, CBONE_FAILED, "with %s, %s", term->name, cbone_message(run));
        if (!strstr(found, cbone_message(run)))
            found = cbone_format(run, "%s%s%s", found, *found ? "; " : "", cbone_message(run));
    }
    if (!*found)
        cbone_decline(run, "it does no linear term");
    cbone_note(run, "%s", found);
    return CBONE_FINISHED;
}

/* The mean error, which a limiter's clipping of the peak does not dominate. The step is a little
 * below the scheme's own, since wrong formulas often agree with right ones at Courant number 1/2.
 */
static double mean_error(CboneRun *run, const struct Term *term, int n)
{
    const char *settings =
        cbone_format(run, "%s n=%d t_end=%d", term->name, n, term->medium.u ? 16 : 4);
    const double dt = 0.8 * cbone_clock(cbone_trial(run, "%s", settings))->dt;
    CboneRun *trial = cbone_trial(run, "%s dt=%.17g", settings, dt);
    double sum = 0;

    if (cbone_advance(trial, CBONE_TO_THE_END) != CBONE_FINISHED)
        return INFINITY;
    for (int j = 0; j < n; j++)
        sum +=
            fabs(cbone_get_field(trial, NULL, NULL)[j] - cbone_get_field(trial, "exact", NULL)[j]);
    return sum / n;
}

/* Beyond advection, schemes of high order usually fall back on second-order differences. */
static CboneStatus try_order(CboneRun *run, const struct Term *term)
{
    const CboneScheme *scheme = cbone_examined(run);
    const bool secondary = !term->medium.u && scheme->handles & CBONE_ADVECTION;
    const double due = secondary ? fmin(scheme->order, 2) : scheme->order;
    const double coarse = mean_error(run, term, 128), fine = mean_error(run, term, 256);
    const char *name = term->medium.u ? "advection" : term->medium.D ? "diffusion" : "dispersion";

    if (isinf(fine) || isinf(coarse))
        return cbone_stop(run, CBONE_FAILED, "it blows up on a smooth pulse, so it has no order");
    if (fine < 1e-12)
        return cbone_stop(run, CBONE_FINISHED, "%s to rounding", name);
    if (log2(coarse / fine) >= due - 0.3)
        return cbone_stop(run, CBONE_FINISHED, "%s %.1f", name, log2(coarse / fine));
    return cbone_stop(
        run, CBONE_FAILED,
        "it declares order %g, but its error falls with order %.2f (%.2g, then %.2g); a term of "
        "the "
        "Taylor series is missing or wrong, in space or in time, or .order is overstated",
        scheme->order, log2(coarse / fine), coarse, fine);
}

CboneStatus check_order(CboneRun *run)
{
    if (cbone_examined(run)->order == 0)
        cbone_decline(run, "it declares none; add .order");
    if (cbone_examined(run)->traits & CBONE_RANDOM)
        cbone_decline(run, "noise hides it");
    return for_each_term(run, try_order);
}

/* Where modes say nothing, a rough shape is run for long just inside the declared limit. */
static CboneStatus stays_bounded(CboneRun *run, Medium m, double dt)
{
    CboneRun *trial =
        medium_trial(run, m, 64, dt, cbone_format(run, "initial=box t_end=%.17g", 200 * dt));

    if (cbone_advance(trial, CBONE_TO_THE_END) == CBONE_FINISHED &&
        cbone_get_value(trial, "max") < 2)
        return cbone_stop(run, CBONE_FINISHED, "a box stays bounded");
    return cbone_stop(run, CBONE_FAILED,
                      "a box grows at dt=%g with dx=1, which it takes to be stable; lower the "
                      "limit in `discretize`",
                      dt);
}

static CboneStatus try_limit(CboneRun *run, const struct Term *term)
{
    const Medium m = term->medium;
    const CboneClock *own = cbone_clock(medium_trial(run, m, POINTS, 0, ""));
    const double unit = fabs(m.u) + m.D + m.b, trusted = fmax(own->limit, own->dt);

    if (objection(run, m))
        return stays_bounded(run, m,
                             own->limit > 0 && isfinite(own->limit) ? 0.98 * own->limit : own->dt);
    const double measured = largest_stable_step(run, m);

    if (measured == 0)
        return cbone_stop(
            run, CBONE_FAILED,
            "some mode grows however small dt is; `cbone stability` shows which. A centred or "
            "downstream difference with a forward step in time does that");
    if (measured < 0.995 * trusted)
        return cbone_stop(run, CBONE_FAILED,
                          "it takes a %s of %.4g to be stable, but modes grow beyond %.4g; mend "
                          "the formula, or give "
                          "the true limit to cbone_transport_sample_within()",
                          term->number, unit * trusted, unit * measured);
    if (isinf(measured))
        return cbone_stop(run, CBONE_FINISHED, "any %s", term->number);
    return cbone_stop(run, CBONE_FINISHED, "%s up to %.4g%s", term->number, unit * measured,
                      own->limit > 0 ? ""
                                     : ", which cbone_transport_sample_within() could declare");
}

CboneStatus check_stability_limit(CboneRun *run)
{
    return for_each_term(run, try_limit);
}
