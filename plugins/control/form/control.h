/* What the files of the control form share. */
#ifndef PLUGINS_CONTROL_CONTROL_H
#define PLUGINS_CONTROL_CONTROL_H

#include <cbone/forms/control.h>
#include <cbone/kit/trace.h>

/* Where a start ended. */
typedef struct {
    double cost, residual;
    bool converged;
} ControlOutcome;

struct CboneControlSearch {
    double tol;
    int64_t max_iterations;
    int current, best; /* starts */
    ControlOutcome *outcome;
    double *best_u, *best_gradient;
    CboneTrace *history;                /* the cost and the residual */
    double *slopes, *stage_x, *stage_u; /* of four stages */
};

/* What J would be for the same controls with steps of half the length. */
double control_finer_cost(CboneRun *run, const CboneControl *control);

#endif
