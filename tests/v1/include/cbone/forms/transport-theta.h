/* The theta method on linear elements, for any transport equation without dispersion:
 *
 *   M (g - f) = dt R(theta g + (1 - theta) f, t + theta dt)        g is the new level
 *
 * R is what flows into each point's cell, plus its source. A scheme gives the rule, and puts
 * CBONE_THETA_SCHEME in its descriptor and CBONE_THETA_SOLVER among its parameters.
 */
#ifndef CBONE_FORMS_TRANSPORT_THETA_H
#define CBONE_FORMS_TRANSPORT_THETA_H

#include <cbone/forms/transport.h>

typedef struct {
    double theta;
    /* The quadrature on an element from 0 to 1: its two ends share the weight `trapezoid`, and
     * `points` within it (up to 2, placed symmetrically) share the rest. u and D are sampled at
     * those points, or in the middle if there are none, so they may jump at a mesh point. */
    double trapezoid;
    int points;
    double at[2];
} CboneThetaRule;

/* An automatic step for a scheme that is stable for any: Courant number 1/2, and for diffusion a
 * multiple of dx that leaves the shortest wave time to die away. */
double cbone_transport_implicit_step(CboneRun *run);

/* All of `discretize`. `limit` is as for cbone_transport_sample_with(). */
CboneStatus cbone_theta_discretize(CboneRun *run, const CboneThetaRule *rule, double limit);
CboneStatus cbone_theta_next(CboneRun *run);
CboneStatus cbone_theta_leap(CboneRun *run, int64_t steps);
void cbone_theta_report(CboneRun *run);

/* clang-format off */
#define CBONE_THETA_SOLVER                                                                         \
    {"solver", CBONE_NESTED, NULL, "linear",                                                       \
     "a linear scheme for each step, in place of the tridiagonal solver"}
/* clang-format on */
#define CBONE_THETA_SCHEME                                                                         \
    .form = &cbone_transport, .traits = CBONE_CONSERVATIVE, .state_size = sizeof(void *),          \
    .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_NONLINEAR | CBONE_SOURCE |                \
               CBONE_VARYING | CBONE_WALLS | CBONE_CYLINDER | CBONE_PACKED,                        \
    .next = cbone_theta_next, .leap = cbone_theta_leap, .report = cbone_theta_report

#endif
