/* The preconditioner form: z = M^-1 r, for an M that is near A and cheap to solve with.
 *
 * `discretize` builds M, and `next` applies it and returns CBONE_FINISHED. M must be symmetric when
 * A is, for conjugate gradients rely on that.
 */
#ifndef CBONE_FORMS_PRECONDITIONER_H
#define CBONE_FORMS_PRECONDITIONER_H

#include <cbone/forms/linear.h>

typedef struct {
    CboneRun *solver; /* has the system: cbone_linear_matrix(solver), cbone_linear_of(solver) */
    ptrdiff_t n;
    const double *r;
    double *z; /* never the same array as r */
    /* `discretize` may set one of these, so that a solver can fold M into its own loops. */
    bool identity;
    double *weights; /* z[i] = weights[i] r[i] */
    CboneRun *run;   /* the preconditioner's own */
} CbonePreconditioner;

extern const CboneForm cbone_preconditioner;

static inline CbonePreconditioner *cbone_preconditioner_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* ---- For linear schemes ---- */

#define CBONE_PRECOND(fallback)                                                                    \
    {                                                                                              \
        "precond", CBONE_NESTED, fallback, "preconditioner",                                       \
            "none, jacobi, split-jacobi, ssor, ic0, ilu0, ilut, amg, or a plugin"                  \
    }

/* Builds the one that `precond` names. If that fails, so must the caller's `discretize`. */
CboneStatus cbone_preconditioner_new(CboneRun *run, CbonePreconditioner **m);
/* Returns M^-1 r, which is in z, or is r itself if M is the identity. */
const double *cbone_precondition(CbonePreconditioner *m, const double *r, double *z);

#endif
