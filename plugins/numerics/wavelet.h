/* Approximation by n wavelets of one of GSL's families. */
#ifndef PLUGINS_NUMERICS_WAVELET_H
#define PLUGINS_NUMERICS_WAVELET_H

#include <cbone/forms/approximation.h>
#include <gsl/gsl_wavelet.h>

typedef struct {
    double *samples; /* of the approximation, on the fine mesh */
} Wavelets;

#pragma GCC visibility push(hidden)
extern const CboneParameter wavelet_parameters[];
/* Transforms f on the fine mesh, keeps n coefficients, and transforms back. */
CboneStatus wavelet_discretize(CboneRun *run, const gsl_wavelet_type *family, size_t member);
#pragma GCC visibility pop

#endif
