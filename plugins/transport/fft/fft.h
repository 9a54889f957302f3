/* The parts of fft beside its integrators. */
#ifndef PLUGINS_TRANSPORT_FFT_FFT_H
#define PLUGINS_TRANSPORT_FFT_FFT_H

#include <cbone/forms/transport.h>
#include <cbone/kit/fourier.h>

#pragma GCC visibility push(hidden)

typedef double complex Mode;

typedef struct {
    const CboneTransport *equation;
    bool nonlinear, euler; /* whether there is an N, and what integrates it */
    ptrdiff_t modes;
    CboneFourier *mesh, *fine;
    double *f, *s; /* on the fine mesh */
    double *k;
    Mode *c;
    Mode *whole, *half, *Q, *first, *middle, *last; /* e^z, e^(z/2), Q and the weights of N */
    Mode *p, *q, *Nc, *Np, *Nq, *Nr;
} Spectrum;

/* L at wavenumber k. */
static inline Mode linear_rate(const CboneTransport *equation, double k)
{
    return cbone_complex(-k * k * equation->diffusion->value,
                         k * (k * k * equation->dispersion - equation->velocity->value));
}

/* ---- modes.c ---- */

/* Makes the transforms, the wavenumbers and room for c. */
void plan_modes(CboneRun *run, Spectrum *s, bool padded);
void to_points(const Spectrum *s, CboneFourier *fourier, const Mode *c, double *f);
/* The modes of f, times the number of points. */
const Mode *to_modes(const Spectrum *s, CboneFourier *fourier, const double *f);
/* N(c, t) */
void evaluate(const Spectrum *s, const Mode *c, double t, Mode *N);

/* ---- clock.c ---- */

/* Picks a step from the first modes, and declares the stability limit where it is known. */
CboneStatus start_clock(CboneRun *run, const Spectrum *s);

#pragma GCC visibility pop

#endif
