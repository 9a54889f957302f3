/* Haar's wavelets, with the filter (1, 1)/sqrt 2. The coarsest n give the mean of f on each of n
 * cells, which are equal if n is a power of two. First order, and its slope is zero between the
 * steps.
 */
#include "wavelet.h"

#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    return wavelet_discretize(run, gsl_wavelet_haar, 2);
}

static CboneTangent curve(const CboneApproximation *a, const void *data, double x)
{
    const double cell = fmin((x - a->from) / a->fine.spacing, (double)(a->fine.points - 1));

    return (CboneTangent){((const Wavelets *)data)->samples[(ptrdiff_t)cell], 0};
}

static CboneStatus next(CboneRun *run)
{
    return cbone_approximation_draw(run, curve, cbone_state(run));
}

CBONE_SCHEME(.name = "haar", .summary = "Haar's wavelets: a staircase",
             .form = &cbone_approximation, .parameters = wavelet_parameters, .order = 1,
             .state_size = sizeof(Wavelets), .discretize = discretize, .next = next);
