/* Methods built on bi-conjugate gradients divide by inner products with a fixed "shadow" vector,
 * made from their first residual. Such a product can vanish long before the residual does.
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

/* rho/s'v, for a unit s. At a first step s'v is r'Ar, and it is no use if it is only rounding. */
static inline double shadow_alpha(ptrdiff_t n, double rho, const double *s, const double *v,
                                  bool first_step)
{
    const double sv = cbone_vector_dot(n, s, v);

    return first_step && fabs(sv) < 1e-15 * cbone_vector_norm(n, v) ? 0 : rho / sv;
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
