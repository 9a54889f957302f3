/* The trapezoidal rule. Second order; over a whole period of a smooth f, faster than any order.
 *
 *   int_a^(a+h) f dx = h (f(a) + f(a + h))/2 - h^3 f''/12
 */
#include <cbone/forms/integral.h>

static CboneStatus next(CboneRun *run)
{
    return cbone_integral_apply(run, 2, (const double[]){0, 1}, (const double[]){0.5, 0.5});
}

CBONE_SCHEME(.name = "trapezoid", .summary = "The trapezoidal rule", .form = &cbone_integral,
             .order = 2, .discretize = cbone_integral_divide, .next = next);
