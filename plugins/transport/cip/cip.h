/* The parts of cip beside its cubic. Their inner steps follow from the step in hand and never from
 * t_end, so a longer run repeats the bits. */
#ifndef PLUGINS_TRANSPORT_CIP_CIP_H
#define PLUGINS_TRANSPORT_CIP_CIP_H

#include <cbone/forms/transport.h>

#pragma GCC visibility push(hidden)

typedef struct {
    double *g[2];  /* the slopes, and room for the next */
    double *back;  /* (X - x)/dx at each point, if u varies in x */
    double *spare; /* a level, if the phases do not commute */
} Cip;

/* ---- paths.c ---- */

/* (X - x)/dx over the coming step: where u is the same everywhere, and at each point. */
double trace_one(CboneRun *run);
void trace_all(CboneRun *run, double *back);
/* The largest magnitude of u or D at time t. */
double most_at(CboneRun *run, const CboneCoefficient *coefficient, double t);
/* How many pieces of a span of time follow the changes of u or D. */
double pieces_to_follow(CboneRun *run, const CboneCoefficient *coefficient, double t, double span);

/* ---- phase.c ---- */

/* g += sign d1 f */
void add_slopes(CboneRun *run, double sign, double *f, double *g);
/* The second phase, in place. */
void diffuse(CboneRun *run, double *f, double t, double span);

#pragma GCC visibility pop

#endif
