/* What the linear form keeps for one solver at work on one system. */
#ifndef LINEAR_FORM_SOLVE_H
#define LINEAR_FORM_SOLVE_H

#include <cbone/forms/linear.h>

#pragma GCC visibility push(hidden)

/* Every `stride`-th residual, and the last. The stride doubles whenever the arrays are full. */
typedef struct {
    double *step, *residual;
    ptrdiff_t count, room;
    int64_t stride;
} History;

/* One solve, from the form's `start` to its `finish`. Residuals are relative to |b|. */
typedef struct {
    double b_norm;
    double first, residual;
    bool fresh;      /* whether `residual` and r belong to the present x */
    double estimate; /* from this step, or negative */
    double target;   /* an estimate as small as this is checked */
    double missed;   /* the true residual when the scheme last thought, wrongly, that it was done */
    double rounding; /* the residual that rounding x alone would cause; 0 until it is needed */
    double best;     /* the residual after its last real fall, ... */
    int64_t best_step;         /* ... and when that was */
    double log_sum, best_mean; /* of log(residual): over this window, and the least for any */
    int64_t progress_step;     /* when `best` or `best_mean` last fell */
    bool settled;              /* whether the last step met stop=energy */
    const char *ending;        /* why the form stopped it short, in words for the verdict */
} Attempt;

typedef struct Solve {
    ptrdiff_t mark; /* negative, where a bare CboneLinear has its n */
    CboneLinear *system;
    bool outermost; /* whether the system is the user's problem itself */
    bool offered;   /* whether --out has been offered the matrix */
    bool started;   /* whether the parameters below have been read */
    const CboneSparse *matrix;
    enum { UNEXAMINED, SYMMETRIC, UNSYMMETRIC } symmetry;
    ptrdiff_t odd_row, odd_column; /* an entry that differs from its mirror image */

    int64_t products;
    uint16_t *run_length; /* how many rows from each are alike: product.c */

    CboneCall restart;
    void (*update)(CboneRun *run);
    CboneInverse inverse;
    CboneProduct shared;
    CboneRun *delegate;

    double tol;
    int64_t most_steps;
    bool by_energy;
    double *r, *last_x, *product;
    Attempt now;
    History history;
} Solve;

/* ---- system.c ---- */

Solve *solve_of(CboneRun *run);

/* ---- residual.c ---- */

/* |b - A x|/|b| for the x that is there. */
double true_residual(CboneRun *run, Solve *s);
/* eps | |A||x| + |b| |/|b| */
double rounding_residual(CboneRun *run, Solve *s);
/* The change in x since the last call, relative to x, in the energy norm; NaN if that is no norm.
 */
double energy_change(CboneRun *run, Solve *s);

/* ---- verdict.c ---- */

/* The largest residual that stop=energy may leave. */
double energy_stop_residual(const Solve *s);
CboneStatus give_verdict(CboneRun *run, CboneStatus reason);

/* ---- report.c ---- */

void record_residual(CboneRun *run, History *history, double residual);
void report_solve(CboneRun *run);

#pragma GCC visibility pop

#endif
