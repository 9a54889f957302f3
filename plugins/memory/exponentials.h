/* The memory form's kernel as a sum of exponentials. */
#ifndef MEMORY_EXPONENTIALS_H
#define MEMORY_EXPONENTIALS_H

#include <cbone/forms/memory.h>
#include <complex.h>

/* k(tau) tau^(-a) = Re sum_m amplitude[m] exp(-rate[m] tau) */
typedef struct {
    int modes;
    double complex *rate;
    double complex *amplitude; /* modes x sites */
    double error;              /* int |error| over int |kernel|, up to t_end */
} Exponentials;

/* Declines a kernel that does not depend on t - s alone, and marks one that does. */
void require_convolution(CboneRun *run);
/* A sum for lags from `shortest` to `horizon` or, failing that, to t_end. Declines the kernel if
 * none meets the tolerance. */
Exponentials fit_exponentials(CboneRun *run, double shortest, double horizon, double tolerance);
/* integral[l] = int_0^1 exp(-w (1-z)) L_l(z) dz, for the Lagrange basis on c. */
void integrate_exponential(double complex w, int points, const double *c, double complex *integral);

/* ---- The parts of the fit ---- */

enum { MOST_MODES = 400 };

/* The kernel at a number of lags, with the length of time that each stands for. */
typedef struct {
    ptrdiff_t count, sites;
    double *lag, *span;
    double *k;    /* sites x count */
    double *size; /* int_0^lag of the largest |k| */
} Samples;

/* Picks from the candidate rates, one at a time, until the error is below `target`. */
Exponentials pick_exponentials(CboneRun *run, const Samples *samples, const double complex *rates,
                               ptrdiff_t count, double target);

#endif
