/* What the files of the transport form share. */
#ifndef PLUGINS_TRANSPORT_FORM_WORK_H
#define PLUGINS_TRANSPORT_FORM_WORK_H

#include <cbone/forms/transport.h>

#pragma GCC visibility push(hidden)

enum { MARGIN = 8 }; /* numbers on either side of a level: its ghosts, padded to 64 bytes */

/* A coefficient at one kind of place, at the last two times. */
typedef struct {
    double *values[2];
    double t[2];
    int latest;
} Samples;

/* What the watch for a blow-up carries from step to step, in a saved array. */
typedef struct {
    double t;       /* of the level f */
    double ceiling; /* the mean |f| beyond which it looks closer */
} Watch;

struct CboneTransportWork {
    CboneLevels levels;
    double *f; /* levels.f */
    Samples velocity[2], diffusion[2];
    bool begun;
    double limit;
    Watch *watch;
    struct {
        CboneFormula *formula; /* the first to give NaN in this step, or NULL */
        double at[3];
    } undefined;
};

static inline CboneTransportWork *work_of(CboneRun *run)
{
    return cbone_transport_of(run)->work;
}

/* survey.c: refuses what cannot be solved, and fills in the estimates. */
void transport_survey(CboneRun *run, CboneTransport *equation);
/* terms.c: u and D at one place. A negative D is refused. */
double transport_velocity_at(CboneRun *run, double x, double t);
double transport_diffusion_at(CboneRun *run, double x, double t);

#pragma GCC visibility pop

#endif
