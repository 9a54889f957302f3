/* Conjugate gradients, which `cg` and `pcg` offer with different defaults. */
#ifndef LINEAR_CONJUGATE_H
#define LINEAR_CONJUGATE_H

#include <cbone/forms/preconditioner.h>

typedef struct {
    CbonePreconditioner *m;
    double *x, *r, *p, *q;
    const double *z; /* M^-1 r; or r, if M is diagonal and so is folded into the loops */
    double rz, alpha, beta;
} Conjugate;

#pragma GCC visibility push(hidden)
CboneStatus conjugate_discretize(CboneRun *run);
CboneStatus conjugate_previous(CboneRun *run);
CboneStatus conjugate_next(CboneRun *run);
#pragma GCC visibility pop

#endif
