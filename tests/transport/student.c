/* A scheme as a student would write it, and the slips that the form should catch. */
#include <cbone/forms/transport.h>

static const CboneParameter parameters[] = {
    {"way", CBONE_CHOICE, "plain", "plain|tuned|downwind|overrun|in-place|no-clock", "what to do"},
    {0}};

enum { PLAIN, TUNED, DOWNWIND, OVERRUN, IN_PLACE, NO_CLOCK };

CBONE_STENCIL(lax_friedrichs, 1)
{
    return (f[1] + f[-1]) / 2 - w[0] * (f[1] - f[-1]) / 2;
}

static CboneStatus discretize(CboneRun *run)
{
    const int way = cbone_choice(run, "way");

    if (way == NO_CLOCK)
        return CBONE_CONTINUE;
    return way == TUNED ? cbone_transport_sample_within(run, 1, INFINITY)
                        : cbone_transport_sample(run);
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double beta = cbone_transport_courant(run);
    const int way = cbone_choice(run, "way");

    if (way == TUNED)
        return cbone_transport_sweep(run, &lax_friedrichs, &beta, steps);
    for (ptrdiff_t j = 0; j < at->n + (way == OVERRUN); j++)
        at->fp[j] = way == DOWNWIND ? at->f[j] - beta * (at->f[j + 1] - at->f[j])
                                    : (at->f[j + 1] + at->f[j - 1]) / 2 -
                                          beta * (at->f[j + 1] - at->f[j - 1]) / 2;
    if (way == IN_PLACE)
        ((double *)at->f)[at->n / 2] = 7;
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "student", .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION | CBONE_WALLS, .order = 1, .discretize = discretize,
             .next = next, .leap = leap);
