/* The trapezoidal rule times p, plus the midpoint rule times 1 - p.
 *
 *   int_a^(a+h) f dx = h [p (f(a) + f(a + h))/2 + (1 - p) f(a + h/2)] + h^3 f'' (1 - 3p)/24
 *
 * Second order, but at p = 1/3 the two errors cancel: that is Simpson's rule, of fourth order.
 */
#include <cbone/forms/integral.h>

static const CboneParameter parameters[] = {
    {"tune", CBONE_REAL, "1/3", "[0,1]", "the trapezoid's share; 1/3 gives Simpson's rule"}, {0}};

static CboneStatus next(CboneRun *run)
{
    const double p = cbone_real(run, "tune");

    return cbone_integral_apply(run, 3, (const double[]){0, 0.5, 1},
                                (const double[]){p / 2, 1 - p, p / 2});
}

CBONE_SCHEME(.name = "tunable", .summary = "A blend of the trapezoidal and midpoint rules",
             .form = &cbone_integral, .parameters = parameters, .order = 4,
             .discretize = cbone_integral_divide, .next = next);
