/* Weighted particles on a line, shared among threads and MPI ranks.
 *
 * A swarm is cut into bunches that depend only on its size. Each is a thin sample of the whole, and
 * is the unit of work: a scheme writes what happens to one bunch. Random numbers go by the bunch,
 * and totals are exact or added in a fixed order, so neither threads nor ranks change a result.
 * Every rank must make the same calls. Checkpoints save the particles.
 */
#ifndef CBONE_KIT_SWARM_H
#define CBONE_KIT_SWARM_H

#include <cbone/kit/line.h>

/* The row for a scheme's table of parameters that cbone_swarm_new() reads. */
/* clang-format off */
#define CBONE_SWARM_PARAMETERS                                                                     \
    {"count", CBONE_INTEGER, NULL, "[2,1e12]",                                                     \
     "the number of particles; without it 256 per mesh interval, and at least 65536"},             \
    {"seed", CBONE_INTEGER, "1", "[0,inf)", "picks the random numbers"}
/* clang-format on */

enum { CBONE_BUNCH = 1024 }; /* the most particles in a bunch */

typedef struct {
    ptrdiff_t size; /* a scheme may remove particles, or add some up to CBONE_BUNCH */
    double *x;
    double *w; /* weights, within [-1, 1]; all but those of the rarer sign start at 1 or -1 */
    double *v; /* velocities, or NULL */
    uint64_t seed, first; /* particle i reads entry first + i of a random stream */
} CboneBunch;

typedef struct CboneSwarm CboneSwarm;

/* Room for `growth` times as many particles as it starts with, 1 <= growth <= CBONE_BUNCH. */
CboneSwarm *cbone_swarm_new(CboneRun *run, const CboneLine *line, int growth, bool velocities);
/* Places the particles without noise, at even quantiles of the straight lines between the values of
 * f. The line must be an even slab. */
void cbone_swarm_load(CboneRun *run, CboneSwarm *swarm, const double *f);
/* The integral of f that a weight of 1 stands for. */
double cbone_swarm_unit(const CboneSwarm *swarm);
/* How many steps make a good `leap`: see cbone_stride(). */
int64_t cbone_swarm_stride(const CboneSwarm *swarm);

/* Calls `move` for each of this rank's bunches, on any thread; it does about `operations` to each
 * particle. Subnormal numbers count as zero meanwhile. */
void cbone_swarm_each(CboneRun *run, CboneSwarm *swarm, double operations,
                      void (*move)(CboneBunch *bunch, const void *data), const void *data);
/* Totals over all ranks: `add` adds a bunch's share to `count` numbers that start from 0. */
void cbone_swarm_sum(CboneRun *run, const CboneSwarm *swarm, int count,
                     void (*add)(const CboneBunch *bunch, const void *data, double *sums),
                     const void *data, double *totals);
/* The first of this rank's bunches, which may be empty. */
CboneBunch cbone_swarm_sample(const CboneSwarm *swarm);
/* Widens an interval to hold this rank's particles. */
void cbone_swarm_span(const CboneSwarm *swarm, double *low, double *high);

typedef enum { CBONE_BY_POSITION, CBONE_BY_VELOCITY } CboneCoordinate;

/* The density on an even mesh: each particle's weight is shared between the points on either side,
 * by their hat functions. Particles beyond the mesh are left out; returns the integral of f that
 * they stand for. */
double cbone_swarm_project(CboneRun *run, const CboneSwarm *swarm, CboneCoordinate coordinate,
                           const CboneMesh *mesh, double *f);

/* ---- Coefficients, as particles see them: straight between the points of an even mesh ---- */

typedef struct {
    double origin, spacing; /* point j lies at origin + j spacing, ... */
    ptrdiff_t first, last;  /* ... for j from first to last, ... */
    const double *values;   /* ... and holds values[j - first] */
} CboneProfile;

/* Its value and its slope at each particle of a bunch. Safe on any thread. */
void cbone_profile_at(const CboneProfile *profile, const CboneBunch *bunch, double *value,
                      double *slope);
/* A dt for a random walk with this diffusion, so short that D changes little over one step. It is
 * INFINITY where D is constant. */
double cbone_profile_step(const CboneProfile *diffusion);
/* Warns if the clock's dt is far longer than that. */
void cbone_profile_check_step(CboneRun *run, const CboneProfile *diffusion);

#endif
