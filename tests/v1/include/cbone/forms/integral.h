/* The integral form: the integral of f over [from, to], or over that cube in several dimensions. */
#ifndef CBONE_FORMS_INTEGRAL_H
#define CBONE_FORMS_INTEGRAL_H

#include <cbone/plugin.h>

enum { CBONE_MOST_DIMENSIONS = 10 };
enum { CBONE_SEVERAL_DIMENSIONS = 1 << 0 }; /* the form's features */

typedef struct {
    double (*f)(void *data,
                const double *x); /* always returns, with a number that may not be finite */
    void *data;
    int dimensions;
    double from, to; /* in either order */
    int64_t n;       /* intervals or samples; 0 leaves it to the scheme */
    double value;    /* the scheme's estimate; NaN before it has one */
} CboneIntegral;

extern const CboneForm cbone_integral;

static inline CboneIntegral *cbone_integral_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* The `discretize` of a scheme in one dimension: settles n. */
CboneStatus cbone_integral_divide(CboneRun *run);
/* Its `next`: applies a rule on [0, 1] to each of the n intervals, and finishes. The places rise.
 * If they include both ends, f is evaluated once where two intervals meet. */
CboneStatus cbone_integral_apply(CboneRun *run, int points, const double *place,
                                 const double *weight);

#endif
