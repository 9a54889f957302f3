/* Does each term that a scheme claims have its true effect? Each is tried alone for a few steps on
 * a smooth pulse far from the ends, and the change is held against the equation's own f_t.
 */
#include "examine.h"

#include <cbone/forms/transport.h>

#define PULSE "exp(-((x-32)/4)^2)"
/* Its first three derivatives, over itself. */
#define D1 "(-(x-32)/8)"
#define D2 "(((x-32)/8)^2-1/8)"
#define D3 "(3*(x-32)/64-((x-32)/8)^3)"

typedef struct {
    uint64_t needs;
    const char *name, *settings;
    const char *rate; /* f_t, in x and f */
} Term;

static const Term terms[] = {
    {CBONE_ADVECTION, "advection", "velocity=0.8", "-0.8*f*" D1},
    {CBONE_DIFFUSION, "diffusion", "diffusion=0.7", "0.7*f*" D2},
    {CBONE_DISPERSION, "dispersion", "dispersion=0.6", "-0.6*f*" D3},
    {CBONE_NONLINEARITY, "the nonlinear term", "nonlinearity=0.9", "-0.9*f^2*" D1},
    {CBONE_FLUX, "the flux", "flux=f^3/4", "-0.75*f^3*" D1},
    {CBONE_SOURCE, "the source", "source=f*(x-30)/16", "f*(x-30)/16"},
    {CBONE_ADVECTION | CBONE_VARYING_VELOCITY, "a varying velocity", "velocity=0.6+sin(pi*x/8)/2",
     "-f*((0.6+sin(pi*x/8)/2)*" D1 "+pi/16*cos(pi*x/8))"},
    {CBONE_DIFFUSION | CBONE_VARYING_DIFFUSION, "varying diffusion", "diffusion=0.6+sin(pi*x/8)/2",
     "f*((0.6+sin(pi*x/8)/2)*" D2 "+pi/16*cos(pi*x/8)*" D1 ")"},
};

typedef struct {
    double strength; /* of the change along the true one: 1 is right */
    double misfit;   /* what is left over, relative to the true change */
} Effect;

static Effect effect_of(CboneRun *run, CboneRun *trial, const Term *term, bool random)
{
    CboneFormula *pulse = cbone_formula_parse(run, "pulse", PULSE, "x");
    CboneFormula *rate = cbone_formula_parse(run, "rate", term->rate, "x,f");
    const CboneMesh *mesh;
    const double *f = cbone_get_field(trial, NULL, &mesh);
    const ptrdiff_t n = mesh->points;
    double *before = CBONE_NEW(run, double, n);
    double along = 0, size = 0, apart = 0;

    for (ptrdiff_t j = 0; j < n; j++)
        before[j] = f[j];
    if (cbone_advance(trial, random ? CBONE_TO_THE_END : 4) > CBONE_FINISHED)
        return (Effect){NAN, NAN};
    f = cbone_get_field(trial, NULL, &mesh);
    for (ptrdiff_t j = 0; j < n; j++) {
        const double x = cbone_mesh_x(mesh, j), change = f[j] - before[j];
        const double truth = cbone_clock(trial)->t * CBONE_EVAL(rate, x, CBONE_EVAL(pulse, x));

        along += change * truth;
        size += truth * truth;
        apart += (change - truth) * (change - truth);
    }
    return (Effect){along / size, sqrt(apart / size)};
}

static const char *diagnosis(Effect effect)
{
    if (fabs(effect.strength + 1) < 0.15)
        return "it acts the wrong way: look for a flipped sign, or j+1 and j-1 exchanged";
    if (fabs(effect.strength) < 0.05 && effect.misfit < 1.1)
        return "it has no effect: use the term in `next`, or take it out of .handles";
    if (fabs(effect.strength - 2) < 0.15 || fabs(effect.strength - 0.5) < 0.05)
        return "look for a factor of 2 too many or too few: a centred difference spans 2 dx";
    return "expand the formula in a Taylor series, and see that every point of fp is set";
}

CboneStatus check_consistency(CboneRun *run)
{
    const CboneScheme *scheme = cbone_examined(run);
    const bool random = scheme->traits & CBONE_RANDOM;
    const char *tried = "";

    for (const Term *term = terms; term < terms + sizeof terms / sizeof *terms; term++) {
        if (term->needs & ~scheme->handles)
            continue;
        /* Noise needs a larger change to stand out against, and short of that, any would do. */
        CboneRun *trial = cbone_trial(run, "%s initial=" PULSE " exact=0 %s", term->settings,
                                      random ? "n=128 t_end=0.4" : "n=2048 t_end=0.05");

        if (cbone_status(trial) == CBONE_UNSUPPORTED)
            continue;
        const Effect effect = cbone_status(trial) == CBONE_CONTINUE
                                  ? effect_of(run, trial, term, random)
                                  : (Effect){NAN, NAN};

        if (isnan(effect.misfit))
            return cbone_stop(run, CBONE_FAILED, "with %s it ends as %s within a few steps: %s",
                              term->settings, cbone_status_name(cbone_status(trial)),
                              cbone_message(trial));
        if (random ? fabs(effect.strength - 1) > 0.2 : effect.misfit > 0.05)
            return cbone_stop(
                run, CBONE_FAILED,
                "%s comes out %.2f times as strong as it should, and is %.0f%% off; %s", term->name,
                effect.strength, 100 * effect.misfit, diagnosis(effect));
        tried = cbone_format(run, "%s%s%s", tried, *tried ? ", " : "", term->name);
    }
    if (!*tried)
        return cbone_stop(run, CBONE_FAILED,
                          "it handles no term; declare one, as in .handles = CBONE_ADVECTION");
    cbone_note(run, "%s", tried);
    return CBONE_FINISHED;
}
