/* Daubechies' wavelets on one period, with the filter
 *
 *   (1 + r, 3 + r, 3 - r, 1 - r)/(4 sqrt 2)        r = sqrt 3
 *
 * They hold straight lines exactly, so the order is two. They are continuous but too rough to have
 * a derivative, so the slope given is that between neighbours on the fine mesh.
 */
#include "wavelet.h"

#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    cbone_approximation_wrap(run);
    return wavelet_discretize(run, gsl_wavelet_daubechies, 4);
}

static CboneTangent curve(const CboneApproximation *a, const void *data, double x)
{
    const double h = a->fine.spacing, place = (x - a->fine.origin) / h;
    const double j = fmin(fmax(floor(place + 1e-6), 0), (double)(a->fine.points - 2));
    const double *g = ((const Wavelets *)data)->samples + (ptrdiff_t)j;

    return (CboneTangent){g[0] + (place - j) * (g[1] - g[0]), (g[1] - g[0]) / h};
}

static CboneStatus next(CboneRun *run)
{
    return cbone_approximation_draw(run, curve, cbone_state(run));
}

CBONE_SCHEME(.name = "daub4", .summary = "Daubechies' wavelets of four taps, on one period",
             .form = &cbone_approximation, .parameters = wavelet_parameters, .order = 2,
             .state_size = sizeof(Wavelets), .discretize = discretize, .next = next);
