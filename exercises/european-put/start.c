/* Euler's method in S for a European option. So far it only discounts:   V <- V - dt r V */
#include <cbone/forms/option.h>
#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    const CboneOption *o = cbone_option_grid(run, CBONE_EVEN_IN_S);
    const double limit = o->expiry; /* the largest stable dt */

    cbone_option_clock(run, (CboneStepping){.limit = limit});
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneOption *o = cbone_option_of(run);
    const double dt = cbone_clock(run)->dt, *v = o->v;

    for (ptrdiff_t j = 1; j < o->n; j++) {
        const double change = -o->rate * v[j];

        o->vp[j] = v[j] + dt * change;
    }
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "european-put", .form = &cbone_option, .order = 2, .refine = "n*2 steps*4",
             .discretize = discretize, .next = next);
