/* The parts of the stokes problem. */
#ifndef STOKES_FLOW_H
#define STOKES_FLOW_H

#include <cbone/forms/stokes.h>

enum { MOST_PATCHES = 9, MOST_CORNERS = 12, MOST_NODES = CBONE_STOKES_MOST_DEGREE + 1 };

typedef struct {
    CboneStokes form;
    CboneRun *run;
    double box[2][2];      /* by axis: from, to */
    CboneFormula *level;   /* positive in "+", negative in "-" */
    const char *interface; /* its text */
    /* The interface is found along rays. Those of an open one cross the box along `axis`; those of
     * a closed one leave `centre` for an ellipse with the half-axes `reach`. */
    bool closed;
    int axis;
    double centre[2], reach[2];
    double corner[MOST_CORNERS][2];
    double ray[MOST_CORNERS];  /* that of a corner on the interface: a coordinate, or an angle */
    CboneFormula *exact[2][3]; /* u1, u2 and p by fluid; or NULL */
} Flow;

static inline int fluid_at(const Flow *flow, double x, double y)
{
    return CBONE_EVAL(flow->level, x, y) > 0 ? CBONE_STOKES_PLUS : CBONE_STOKES_MINUS;
}

/* Cuts the box into patches, or refuses the interface. Returns the features needed. */
uint64_t flow_lay_out(Flow *flow);
/* Refuses wall velocities with a net flow in or out. */
void flow_check_walls(const Flow *flow);
void flow_measure(CboneRun *run);

#endif
