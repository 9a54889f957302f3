/* The beam form: particles in position and velocity, whose density f(x, v, t) follows
 *
 *   f_t + v f_x = (D(x) f_x)_x + friction (v f)_v + velocity_diffusion f_vv
 *
 * A scheme's `discretize` calls cbone_beam_load(), and its `next` moves the swarm. It declares
 * CBONE_SWARM_PARAMETERS. The problem measures the particles themselves.
 */
#ifndef CBONE_FORMS_BEAM_H
#define CBONE_FORMS_BEAM_H

#include <cbone/kit/swarm.h>

extern const CboneForm cbone_beam;

typedef enum {
    CBONE_BEAM_PERIODIC,
    CBONE_BEAM_BOUNCE, /* elastically, off the ends of the line */
    CBONE_BEAM_OPEN    /* particles go anywhere */
} CboneBeamWalls;

typedef struct {
    const CboneLine *line;
    const double *density; /* at its points when t = 0; never negative */
    double v0;             /* of every particle then */
    double friction, velocity_diffusion;
    CboneFormula *diffusion; /* in x */
    CboneBeamWalls walls;
    double wall_speed; /* of the right wall, which starts at the end of the line */
    double t_end, dt;  /* dt is 0 unless the user gave one */

    CboneSwarm *swarm;    /* made by cbone_beam_load() */
    CboneProfile profile; /* kept by cbone_beam_diffusion() */
} CboneBeam;

static inline CboneBeam *cbone_beam_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* Makes the swarm, and starts the clock with the user's dt or else `automatic`. */
CboneStatus cbone_beam_load(CboneRun *run, double automatic);
/* D, over all of the line that this rank's particles can be on for the next step; a constant one
 * has only two points. A negative D is refused. */
const CboneProfile *cbone_beam_diffusion(CboneRun *run);

/* The mean and the variance of v at time t, were there no bounces. */
double cbone_beam_mean_v(const CboneBeam *beam, double t);
double cbone_beam_variance_v(const CboneBeam *beam, double t);
/* The distance between the walls at time t. */
double cbone_beam_length(const CboneBeam *beam, double t);
/* A speed that hardly any particle reaches. */
double cbone_beam_top_speed(const CboneBeam *beam);

#endif
