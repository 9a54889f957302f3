/* The Gauss-Legendre rule on each interval. Its p points are the zeros of the Legendre polynomial
 * of that degree, which makes it exact up to degree 2p - 1, and of order 2p.
 */
#include <cbone/forms/integral.h>
#include <cbone/kit/quadrature.h>

static const CboneParameter parameters[] = {
    {"points", CBONE_INTEGER, "2", "[1,1000]", "the points in each interval"}, {0}};

static CboneStatus next(CboneRun *run)
{
    const int points = (int)cbone_integer(run, "points");
    double *place = CBONE_NEW(run, double, points), *weight = CBONE_NEW(run, double, points);

    cbone_gauss_legendre(points, place, weight);
    cbone_rule_move(points, 0, 1, place, weight);
    return cbone_integral_apply(run, points, place, weight);
}

CBONE_SCHEME(.name = "gauss", .summary = "The Gauss-Legendre rule", .form = &cbone_integral,
             .parameters = parameters, .order = 4, .discretize = cbone_integral_divide,
             .next = next);
