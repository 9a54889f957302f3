/* What the files of the theta method share. */
#ifndef PLUGINS_TRANSPORT_THETA_H
#define PLUGINS_TRANSPORT_THETA_H

#include <cbone/forms/linear.h>
#include <cbone/forms/transport-theta.h>
#include <cbone/kit/line-matrix.h>

#pragma GCC visibility push(hidden)

/* From point a to point b. Through its middle flows
 * velocity[0] f_a + velocity[1] f_b - conductance (f_b - f_a) + area (c f^2/2 + F). */
typedef struct {
    double velocity[2], conductance;
} Element;

typedef struct {
    double velocity, diffusion;
} Medium;

/* Running totals, in a saved array. */
typedef struct {
    double newton, iterations; /* corrections, and iterations of `solver` */
    double error;              /* what the solver's tolerance has let through, ... */
    double size;               /* ... and the largest |f| to compare that with */
} Totals;

typedef struct {
    const CboneTransport *equation;
    CboneThetaRule rule;
    ptrdiff_t n;
    double dt;
    bool linear; /* R = Z f + load */
    bool steady; /* and Z does not change */
    CboneRows mass;
    CboneTridiagonal *direct; /* for M - theta dt Z */

    Element *elements; /* one if `alike` */
    bool alike;
    Medium walls[2];
    double sampled_at;

    /* Steady steps with the tridiagonal solver */
    CboneTridiagonalStep step;
    double *load;

    /* All other steps */
    CboneRow *matrix;
    double *change, *middle, *correction;
    double initial_size;
    Totals *totals;
    CboneLinear *system; /* for `solver`, if there is one */
    CboneSparse *sparse;
    CboneRun *solver;
} Theta;

/* a x + b y */
static inline CboneRow row_sum(double a, CboneRow x, double b, CboneRow y)
{
    return (CboneRow){a * x.lower + b * y.lower, a * x.diagonal + b * y.diagonal,
                      a * x.upper + b * y.upper};
}

/* elements.c */

/* Brings the coefficients to time t. */
void theta_sample(CboneRun *run, Theta *theta, double t);
/* R(f, t) and the summed rows of its Jacobian Z, at `count` points from `from` on. Either may be
 * NULL, and so may f, for zeros. Both are 0 at a Dirichlet end. */
void theta_rates(const Theta *theta, const double *f, double t, ptrdiff_t from, ptrdiff_t count,
                 double *rates, CboneRow *rows);

/* The diffusion to be added at an end that is not Dirichlet, where f enters at that speed. */
double theta_end_penalty(const Theta *theta, const CboneEnd *end, double inflow);

/* steady.c */
CboneStatus theta_steady_prepare(CboneRun *run, Theta *theta);
/* The level g at time `then`, from f at time t. They may be one array. */
void theta_steady_step(Theta *theta, const double *f, double t, double then, double *g);

/* newton.c */
CboneStatus theta_newton_prepare(CboneRun *run, Theta *theta);
CboneStatus theta_newton_step(CboneRun *run, Theta *theta);

/* solver.c */

/* Hands the matrix to `solver`. */
void theta_solver_pose(CboneRun *run, Theta *theta);
/* Turns the residual in `correction` into the correction to `change`. */
CboneStatus theta_solver_correct(CboneRun *run, Theta *theta);
/* Adds one step's error, and judges the total. */
CboneStatus theta_solver_account(CboneRun *run, Theta *theta, double error, double size);

/* theta.c */
CboneStatus theta_factor(CboneRun *run, Theta *theta, const CboneRow *rows, ptrdiff_t count);

#pragma GCC visibility pop

#endif
