/* Restarted GMRES, which `gmres` and `fgmres` offer in its two variants. */
#ifndef LINEAR_ARNOLDI_H
#define LINEAR_ARNOLDI_H

#include <cbone/forms/preconditioner.h>

#define ARNOLDI_RESTART                                                                            \
    {                                                                                              \
        "restart", CBONE_INTEGER, "30", "[1,inf)",                                                 \
            "the most basis vectors kept before starting anew"                                     \
    }

typedef struct {
    CbonePreconditioner *m;
    ptrdiff_t most, k; /* steps in a cycle, and so far in this one */
    double **v;        /* the basis; each vector is allocated when it is first needed */
    double **z;        /* M^-1 v in the flexible variant, or NULL */
    double **r;        /* the columns of the triangle that the rotations leave of H */
    double *cosine, *sine;
    double *g, beta; /* the rotated right-hand side, and the residual that the cycle began with */
    double *y, *applied; /* the least-squares solution, and how much of it is in x already */
    double *sum, *work;
} Arnoldi;

#pragma GCC visibility push(hidden)
CboneStatus arnoldi_discretize(CboneRun *run, bool flexible);
CboneStatus arnoldi_previous(CboneRun *run);
CboneStatus arnoldi_next(CboneRun *run);
#pragma GCC visibility pop

#endif
