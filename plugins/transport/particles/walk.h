/* The parts of particles beside the walk itself. */
#ifndef PLUGINS_TRANSPORT_PARTICLES_WALK_H
#define PLUGINS_TRANSPORT_PARTICLES_WALK_H

#include <cbone/forms/transport.h>
#include <cbone/kit/swarm.h>

#pragma GCC visibility push(hidden)

typedef struct {
    const CboneTransport *equation;
    CboneSwarm *swarm;
    CboneProfile u, D, limit; /* the last has no values unless particles split */
    double loss[2];           /* kappa/D on the left and right */
    double dt;
    int64_t step, steps; /* those to take now */
} Walk;

static inline CboneProfile profile_of(const CboneLine *line, const double *values)
{
    return (CboneProfile){line->x0, line->dx, 0, line->n, values};
}

/* ---- medium.c ---- */

/* Finds u, D and the losses at time t. Declines an end that particles cannot do. */
void look_up(CboneRun *run, Walk *walk, double t);
/* Samples the initial shape, and sets dt. */
void start_clock(CboneRun *run, Walk *walk);

/* ---- split.c ---- */

/* The parameter `split`, along the line. */
CboneProfile weight_limit(CboneRun *run, const CboneLine *line);
/* Halves the particles that are heavier than that. */
void split(const Walk *walk, CboneBunch *bunch);
void report_census(CboneRun *run);

#pragma GCC visibility pop

#endif
