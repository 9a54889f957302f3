/* The linear form: A x = b, with A real and square.
 *
 * A scheme's `next` improves x and returns CBONE_CONTINUE. The form does the rest: it measures the
 * residual, keeps its history, stops on convergence, divergence, stagnation or max_iterations, and
 * says "ok" only if |b - A x|/|b|, computed afresh, meets `tol` or is all rounding.
 *
 * To solve systems inside another scheme, declare {"solver", CBONE_NESTED, "auto", "linear", ...}:
 *
 *     CboneLinear *system = cbone_linear_sparse(run, a);
 *     CboneRun *solver = cbone_nested(run, "solver", system, 0);      factorises, once
 *     ... fill system->b; an iteration starts from system->x ...
 *     CboneStatus status = cbone_solve(solver);                       as often as needed
 *     if (status != CBONE_FINISHED)
 *         return cbone_stop(run, status, "%s", cbone_message(solver));
 *
 * After changing A, call cbone_nested_close(solver) and nest again.
 */
#ifndef CBONE_FORMS_LINEAR_H
#define CBONE_FORMS_LINEAR_H

#include <cbone/kit/sparse.h>
#include <cbone/kit/vectors.h>
#include <cbone/plugin.h>

/* Made by cbone_linear_new(), so that it can grow. What it points to must outlast its solvers. */
typedef struct {
    ptrdiff_t n;
    double *b, *x; /* may be pointed at other arrays between solves */

    /* A, in at least one of these three ways. It is assembled only for a scheme that asks. */
    const CboneSparse *sparse;
    const double *dense; /* row after row */
    const CboneElements *elements;

    /* The rest is optional. A product y = A x that needs no assembly: */
    void (*multiply)(const void *data, const double *x, double *y);
    const void *data;

    bool symmetric; /* known to be, to rounding; otherwise A is examined */
    bool definite;  /* known to be symmetric, and positive definite unless it is singular */

    /* For multigrid. Unknowns that belong together: `block` in a row, or else those with the same
     * node[i] >= 0. And vectors of little energy, one after another: the rigid motions. */
    int block;
    const int32_t *node;
    int mode_count;
    const double *modes;

    const double *exact; /* the solution, for error_max */
} CboneLinear;

extern const CboneForm cbone_linear;

/* ---- For problems, and schemes with a solver inside ---- */

/* A system with b = x = 0 and no matrix yet. x is from cbone_array(), so checkpoints save it. */
CboneLinear *cbone_linear_new(CboneRun *run, ptrdiff_t n);
/* The same, with that matrix. */
CboneLinear *cbone_linear_sparse(CboneRun *run, const CboneSparse *a);
/* Poses it as the problem itself. */
void cbone_linear_pose(CboneRun *run, CboneLinear *system);

/* ---- For every linear scheme ---- */

CboneLinear *cbone_linear_of(CboneRun *run);
/* A in compressed rows, assembled at the first call. */
const CboneSparse *cbone_linear_matrix(CboneRun *run);
/* Its diagonal, in a new array, with no assembly. */
double *cbone_linear_diagonal(CboneRun *run);
/* The same inverted. Fails, naming `method`, if there is a zero on it. */
CboneStatus cbone_linear_inverse_diagonal(CboneRun *run, const char *method, double **inverse);
bool cbone_linear_symmetric(CboneRun *run);
/* Declines an unsymmetric matrix. */
void cbone_linear_require_symmetric(CboneRun *run);
/* y = A x. Returns x'y. */
double cbone_linear_multiply(CboneRun *run, const double *x, double *y);
/* b - A x as the form last computed it: at the start, and after each step that gave no estimate. */
const double *cbone_linear_residual(CboneRun *run);

/* ---- For methods that carry the residual along by a recurrence ---- */

/* Call this in `discretize`. The form calls `restart`, usually the scheme's `previous`, to go on
 * from the true residual. It calls `update`, unless that is NULL, before each look at x. */
void cbone_linear_recurrence(CboneRun *run, CboneCall restart, void (*update)(CboneRun *run));
/* Gives |b - A x| after this step, which the form checks only when it is small enough. A step that
 * gives none is followed by a restart. */
void cbone_linear_estimate(CboneRun *run, double norm);

/* ---- For direct methods ---- */

/* Replaces x by A^-1 x. */
typedef void (*CboneInverse)(CboneRun *run, double *x);

/* Ends `discretize`. It tries the factors, and fails if A is singular to working precision. */
CboneStatus cbone_linear_factorised(CboneRun *run, CboneInverse inverse);
/* Their `next`: first x = A^-1 b, and then x += A^-1 (b - A x) for as long as that is needed. */
CboneStatus cbone_linear_substitute(CboneRun *run);

/* ---- For methods that share A among ranks ---- */

/* y = A x, and size = |A||x| unless that is NULL. Every rank calls it, and gets all of both. */
typedef void (*CboneProduct)(CboneRun *run, const double *x, double *y, double *size);

/* Call this in `discretize`. The form then uses `product`, so that no rank needs the whole of A. */
void cbone_linear_shared(CboneRun *run, CboneProduct product);

/* ---- For schemes that pick another ---- */

/* Discretizes that scheme ("pcg:precond=amg") with this one's tolerances, in place of any that was
 * picked before. */
CboneStatus cbone_linear_delegate(CboneRun *run, const char *scheme);
/* Their `next`: the whole solve. */
CboneStatus cbone_linear_delegated(CboneRun *run);

#endif
