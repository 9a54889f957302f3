/* Drives one of GSL's steppers under error control, an accepted step at a time. */
#ifndef PLUGINS_CONTROL_ADAPTIVE_H
#define PLUGINS_CONTROL_ADAPTIVE_H

#include <cbone/forms/ode.h>
#include <gsl/gsl_odeiv2.h>

/* The place where the stepper last started afresh. Checkpoints save it. */
typedef struct {
    double t, h, target, longest;
    double steps; /* taken since */
    double next_h;
    double y[];
} Anchor;

typedef struct {
    const CboneOde *ode;
    const gsl_odeiv2_step_type *method;
    gsl_odeiv2_system system;
    gsl_odeiv2_driver *driver;
    double tol, atol, longest;
    int64_t max_steps;
    unsigned order; /* of the last accepted step */
    Anchor *anchor;
    double *trial, *trial_slope, *error;
} Adaptive;

#pragma GCC visibility push(hidden)
extern const CboneParameter adaptive_parameters[];
CboneStatus adaptive_discretize(CboneRun *run, const gsl_odeiv2_step_type *method);
CboneStatus adaptive_next(CboneRun *run);
void adaptive_report(CboneRun *run);
#pragma GCC visibility pop

#endif
