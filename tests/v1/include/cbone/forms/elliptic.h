/* The elliptic form: K = int_0^(pi/2) (1 - m sin^2 t)^(-1/2) dt, with m = k^2 < 1.
 *
 * A scheme stores an estimate in `discretize` and a better one in each `next`, which says
 * CBONE_FINISHED once the next would be the same but for rounding.
 */
#ifndef CBONE_FORMS_ELLIPTIC_H
#define CBONE_FORMS_ELLIPTIC_H

#include <cbone/kit/trace.h>
#include <cbone/plugin.h>

typedef struct {
    double k;
    double value;          /* the scheme's estimate so far */
    CboneTrace *estimates; /* of one column, from the problem; the form fills it step by step */
} CboneElliptic;

extern const CboneForm cbone_elliptic;

static inline CboneElliptic *cbone_elliptic_of(CboneRun *run)
{
    return cbone_posed(run);
}

#endif
