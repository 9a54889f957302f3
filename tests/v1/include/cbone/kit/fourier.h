/* Discrete Fourier transforms of any length, by FFTW. Link with -lcbone-fourier.
 *
 *   forward    c[m] = sum_j f[j] exp(-2 pi i j m/n)
 *   backward   f[j] = sum_m c[m] exp(+2 pi i j m/n)       so the two together multiply by n
 *
 * A derivative on a periodic mesh, for instance:
 *
 *     CboneFourier *fourier = cbone_fourier_real(run, n);
 *
 *     cbone_fourier_forward(fourier, f, fourier->work);
 *     for (ptrdiff_t m = 0; m < fourier->modes; m++)
 *         fourier->work[m] *= I * cbone_fourier_wavenumber(n, m, length) / n;
 *     cbone_fourier_backward(fourier, fourier->work, f_x);
 *
 * A transform belongs to the run, and serves one thread at a time. Its plan is picked without
 * timing, so the same input gives the same bits in every run. Any arrays will do, and input and
 * output may be the same; separate ones that start on 16 bytes, as the run's do, save a copy.
 */
#ifndef CBONE_KIT_FOURIER_H
#define CBONE_KIT_FOURIER_H

#include <cbone/kit/complex.h>
#include <cbone/run.h>

typedef struct {
    ptrdiff_t n;
    ptrdiff_t modes;      /* n, or n/2 + 1 for real f, since c[n - m] is the conjugate of c[m] */
    double complex *work; /* room for the modes, which any transform may overwrite */
} CboneFourier;

/* For real f. Input other than `work` is left as it was. */
CboneFourier *cbone_fourier_real(CboneRun *run, ptrdiff_t n);
void cbone_fourier_forward(CboneFourier *fourier, const double *f, double complex *c);
void cbone_fourier_backward(CboneFourier *fourier, const double complex *c, double *f);

/* Warns unless the spectrum of f dies away before its end, as a nonlinear term needs it to. */
void cbone_fourier_check_resolved(CboneRun *run, CboneFourier *fourier, const double *f);

/* For complex f. */
CboneFourier *cbone_fourier_complex(CboneRun *run, ptrdiff_t n);
void cbone_fourier_forward_complex(CboneFourier *fourier, const double complex *f,
                                   double complex *c);
void cbone_fourier_backward_complex(CboneFourier *fourier, const double complex *c,
                                    double complex *f);

/* The k of mode m, exp(i k x), on a period of that length. Modes past n/2 have negative k. */
static inline double cbone_fourier_wavenumber(ptrdiff_t n, ptrdiff_t m, double length)
{
    return 6.283185307179586 / length * (double)(2 * m <= n ? m : m - n);
}

#endif
