/* The elliptic form: K = int_0^(pi/2) (1 - m sin^2 t)^(-1/2) dt, with m = k^2 < 1. */
#ifndef CBONE_FORMS_ELLIPTIC_H
#define CBONE_FORMS_ELLIPTIC_H

#include <cbone/plugin.h>

typedef struct {
    double k;
    double value; /* the scheme's estimate so far */
} CboneElliptic;

extern const CboneForm cbone_elliptic;

static inline CboneElliptic *cbone_elliptic_of(CboneRun *run)
{
    return cbone_posed(run);
}

#endif
