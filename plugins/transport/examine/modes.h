/* Von Neumann's analysis by measurement: what a scheme does to each Fourier mode in one step. */
#ifndef TRANSPORT_EXAMINE_MODES_H
#define TRANSPORT_EXAMINE_MODES_H

#include <cbone/examine.h>
#include <complex.h>

/* f_t + u f_x + b f_xxx = D f_xx on an even periodic mesh. */
typedef struct {
    double u, D, b, dx;
} Medium;

enum { POINTS = 256, MODES = POINTS / 2 + 1, MOST_LEVELS = 4 };

/* A scheme that keeps p levels, in sight or not, makes a mode's amplitude a sum of p powers. */
typedef struct {
    int count; /* 0 if the mode dies at once; -1 if no such sum fits */
    double complex root[MOST_LEVELS];
    double gain;  /* the largest |root| */
    double doubt; /* how much of that rounding could account for */
} Factors;

/* A trial on `points` points of that medium. dt may be 0 for the scheme's own, and `more` is
 * further settings. */
CboneRun *medium_trial(CboneRun *run, Medium medium, ptrdiff_t points, double dt, const char *more);

/* The step at which the medium's terms together are of size one. */
double natural_step(Medium medium);
/* What the equation multiplies exp(i k x) by in a time dt, as a logarithm. */
double complex exact_exponent(Medium medium, double k, double dt);

/* Why the analysis does not apply to this scheme, or NULL if it does. */
const char *objection(CboneRun *run, Medium medium);

/* The factors of modes 0 to count - 1 on `points` points. Returns false if the trial broke down. */
bool measure_factors(CboneRun *run, Medium medium, ptrdiff_t points, double dt, int count,
                     Factors *factors);

/* The largest dt below which no mode grows: 0 if there is none, and INFINITY if all are stable. */
double largest_stable_step(CboneRun *run, Medium medium);

/* ---- prony.c ---- */

/* Fits the amplitudes a[0..count), each uncertain by noise[]. */
Factors fit_powers(const double complex *a, const double *noise, int count);

#endif
