/* A random walk for f_t = (D f_x)_x. So far it is right only where D is constant. */
#include <cbone/forms/transport.h>
#include <cbone/kit/random.h>

enum { PER_CELL = 1000 };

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

/* Where a particle is one step later. D is given at the points, and z is a normal random number. */
static double moved(double place, const double *D, double dt_over_dx2, double z)
{
    const ptrdiff_t j = (ptrdiff_t)place;
    const double slope = D[j + 1] - D[j], here = D[j] + slope * (place - (double)j);

    return place + sqrt(2 * here * dt_over_dx2) * z;
}

/* Moves the particles, and shares each one's weight between the two points round it. */
static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const Swarm *swarm = cbone_state(run);
    const CboneClock *clock = cbone_clock(run);
    const double *D = cbone_transport_diffusion(run, CBONE_AT_POINTS, clock->t);
    const double dx = cbone_transport_of(run)->line->dx;
    double *z = CBONE_NEW(run, double, swarm->count);

    cbone_random_normal(1, (uint64_t)clock->step, 0, swarm->count, z);
    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = 0;
    for (ptrdiff_t p = 0; p < swarm->count; p++) {
        const double to = moved(swarm->place[p], D, clock->dt / (dx * dx), z[p]);
        const double place = swarm->place[p] = to - (double)at->n * floor(to / (double)at->n);
        const ptrdiff_t j = (ptrdiff_t)place;

        at->fp[j % at->n] += swarm->weight[p] * (1 - (place - (double)j));
        at->fp[(j + 1) % at->n] += swarm->weight[p] * (place - (double)j);
    }
    cbone_free(run, z);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "particles-diffusion-gradient", .form = &cbone_transport,
             .handles = CBONE_DIFFUSION | CBONE_VARYING_DIFFUSION, .traits = CBONE_RANDOM,
             .state_size = sizeof(Swarm), .discretize = discretize, .next = next);
