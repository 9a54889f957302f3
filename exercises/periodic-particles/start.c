/* Particles for f_t + u f_x = 0. So far they are lost at the ends. */
#include <cbone/forms/transport.h>

enum { PER_CELL = 16 };

typedef struct {
    ptrdiff_t count;
    double *place;  /* (x - x0)/dx, from 0 up to n */
    double *weight; /* its share of f */
} Swarm;

static CboneStatus discretize(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    Swarm *swarm = cbone_state(run);

    swarm->count = PER_CELL * equation->line->n;
    swarm->place = cbone_array(run, swarm->count);
    swarm->weight = cbone_array(run, swarm->count);
    for (ptrdiff_t p = 0; p < swarm->count; p++) {
        swarm->place[p] = ((double)p + 0.5) / PER_CELL;
        swarm->weight[p] =
            cbone_shape_at(equation->initial,
                           equation->line->x0 + swarm->place[p] * equation->line->dx) /
            PER_CELL;
    }
    return cbone_transport_sample(run);
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const Swarm *swarm = cbone_state(run);

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = 0;
    for (ptrdiff_t p = 0; p < swarm->count; p++) {
        const double place = swarm->place[p] += cbone_transport_courant(run);

        if (place >= 0 && place < (double)at->n)
            at->fp[(ptrdiff_t)place] += swarm->weight[p];
    }
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "periodic-particles", .form = &cbone_transport, .handles = CBONE_ADVECTION,
             .traits = CBONE_RANDOM, .state_size = sizeof(Swarm), .discretize = discretize,
             .next = next);
