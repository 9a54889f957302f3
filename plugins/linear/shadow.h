/* Methods built on bi-conjugate gradients divide by inner products with a fixed "shadow" vector,
 * the residual that they began with. Such a product can vanish long before the residual does.
 */
#ifndef LINEAR_SHADOW_H
#define LINEAR_SHADOW_H

#include <cbone/forms/preconditioner.h>
#include <math.h>

/* Whether a quotient of two such products can be used. */
static inline bool is_usable(double quotient)
{
    return isfinite(quotient) && quotient != 0;
}

/* A step that gives no estimate is followed by a new start, with a new shadow. That is no help if
 * this was the first step from the last one. */
static inline CboneStatus shadow_breakdown(CboneRun *run, bool first_step)
{
    if (!first_step)
        return CBONE_CONTINUE;
    return cbone_stop(run, CBONE_FAILED,
                      "breakdown: %s divides by r'Ar, which is zero, as it can be if the matrix is "
                      "singular or indefinite; use gmres or lu",
                      cbone_scheme_name(run));
}

#endif
