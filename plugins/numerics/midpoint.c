/* The midpoint rule. Second order, with half the error of the trapezoid and the other sign.
 *
 *   int_a^(a+h) f dx = h f(a + h/2) + h^3 f''/24
 */
#include <cbone/forms/integral.h>

static CboneStatus next(CboneRun *run)
{
    return cbone_integral_apply(run, 1, (const double[]){0.5}, (const double[]){1});
}

CBONE_SCHEME(.name = "midpoint", .summary = "The midpoint rule", .form = &cbone_integral,
             .order = 2, .discretize = cbone_integral_divide, .next = next);
