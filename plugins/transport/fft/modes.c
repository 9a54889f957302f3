/* Between modes and points. On an even n, modes n/2 and -n/2 meet in one coefficient. */
#include "fft.h"

#include <string.h>

/* The first size past 3n/2 that transforms quickly. */
static ptrdiff_t finer(ptrdiff_t n)
{
    static const int odd[] = {1, 3, 5, 7, 9, 15, 25};
    ptrdiff_t best = 4 * n;

    for (size_t i = 0; i < sizeof odd / sizeof *odd; i++) {
        ptrdiff_t size = (ptrdiff_t)2 * odd[i];

        while (2 * size <= 3 * n)
            size *= 2;
        best = size < best ? size : best;
    }
    return best;
}

void plan_modes(CboneRun *run, Spectrum *s, bool padded)
{
    const CboneLine *line = s->equation->line;

    s->fine = s->mesh = cbone_fourier_real(run, line->n);
    s->modes = s->mesh->modes;
    s->c = (Mode *)cbone_array(run, 2 * s->modes);
    s->k = CBONE_NEW(run, double, s->modes);
    for (ptrdiff_t m = 0; m < s->modes; m++)
        s->k[m] = cbone_fourier_wavenumber(line->n, m, line->length);
    if (s->nonlinear && padded)
        s->fine = cbone_fourier_real(run, finer(line->n));
    s->f = CBONE_NEW(run, double, s->nonlinear ? s->fine->n : 0);
    s->s = CBONE_NEW(run, double, s->equation->source ? s->fine->n : 0);
}

void to_points(const Spectrum *s, CboneFourier *fourier, const Mode *c, double *f)
{
    memcpy(fourier->work, c, s->modes * sizeof *c);
    memset(fourier->work + s->modes, 0, (fourier->modes - s->modes) * sizeof *c);
    if (fourier->n == 2 * (s->modes - 1))
        fourier->work[s->modes - 1] = 2 * creal(c[s->modes - 1]);
    cbone_fourier_backward(fourier, fourier->work, f);
}

const Mode *to_modes(const Spectrum *s, CboneFourier *fourier, const double *f)
{
    cbone_fourier_forward(fourier, f, fourier->work);
    if (fourier->n == 2 * (s->modes - 1))
        fourier->work[s->modes - 1] /= 2;
    return fourier->work;
}

CBONE_VECTORISED(at_points, (const Spectrum *s, const Mode *c, double t, Mode *N), (s, c, t, N))
{
    const CboneTransport *equation = s->equation;
    const ptrdiff_t points = s->fine->n;
    const double share = 1 / (double)points, half_c = equation->nonlinearity / 2;
    double *f = s->f;

    to_points(s, s->fine, c, f);
    for (ptrdiff_t j = 0; equation->source && j < points; j++)
        s->s[j] = cbone_transport_source(
            equation, equation->line->x0 + equation->line->length * j / points, t, f[j]);
    for (ptrdiff_t j = 0; j < points; j++)
        f[j] = equation->flux ? cbone_transport_flux(equation, f[j]) : half_c * f[j] * f[j];
    const Mode *flux = to_modes(s, s->fine, f);

#pragma omp simd
    for (ptrdiff_t m = 0; m < s->modes; m++)
        N[m] = cbone_complex(share * s->k[m] * cimag(flux[m]), -share * s->k[m] * creal(flux[m]));
    if (equation->source) {
        const Mode *source = to_modes(s, s->fine, s->s);

        for (ptrdiff_t m = 0; m < s->modes; m++)
            N[m] += share * source[m];
    }
}

void evaluate(const Spectrum *s, const Mode *c, double t, Mode *N)
{
    at_points(s, c, t, N);
}
