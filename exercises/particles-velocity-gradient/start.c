/* Particles for f_t + (u f)_x = 0, whose paths are followed by Euler's method. */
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

/* The velocity at a place and time, in cells per unit of time. */
static double speed(CboneRun *run, double place, double t)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;

    return CBONE_EVAL(equation->velocity->formula,
                      cbone_line_wrap(line, line->x0 + place * line->dx), t) /
           line->dx;
}

/* Where a particle is one step later. */
static double moved(CboneRun *run, double place)
{
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;

    return place + dt * speed(run, place, t);
}

/* Moves the particles, and shares each one's weight between the two points round it. */
static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const Swarm *swarm = cbone_state(run);

    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = 0;
    for (ptrdiff_t p = 0; p < swarm->count; p++) {
        const double to = moved(run, swarm->place[p]);
        const double place = swarm->place[p] = to - (double)at->n * floor(to / (double)at->n);
        const ptrdiff_t j = (ptrdiff_t)place;

        at->fp[j % at->n] += swarm->weight[p] * (1 - (place - (double)j));
        at->fp[(j + 1) % at->n] += swarm->weight[p] * (place - (double)j);
    }
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "particles-velocity-gradient", .form = &cbone_transport,
             .handles = CBONE_ADVECTION | CBONE_VARYING_VELOCITY, .traits = CBONE_RANDOM,
             .state_size = sizeof(Swarm), .discretize = discretize, .next = next);
