/* The time step of fft. */
#include "fft.h"

/* How fast the modes turn, on average over the power of the first level. */
static double mean_frequency(const Spectrum *s)
{
    double power = 1e-12 * creal(s->c[0]) * creal(s->c[0]), turning = 0; /* not of mere rounding */

    for (ptrdiff_t m = 1; m < s->modes; m++) {
        const double here = creal(cbone_times(s->c[m], conj(s->c[m])));

        power += here;
        turning += here * fabs(cimag(linear_rate(s->equation, s->k[m])));
    }
    return power > 0 ? turning / power : 0;
}

/* N alone is explicit. It moves mode k at a speed of up to a, which Euler's step amplifies by
 * (a k dt)^2/2 unless diffusion makes up for that. */
CboneStatus start_clock(CboneRun *run, const Spectrum *s)
{
    const CboneTransport *equation = s->equation;
    const double u = fabs(equation->velocity->value), D = equation->diffusion->value;
    const double dx = equation->line->dx, k = M_PI / dx, t_end = equation->t_end;
    const double a = cbone_needs(run) & CBONE_NONLINEAR ? equation->speed + u : 0;
    const bool plain = a > 0 && u == 0 && equation->dispersion == 0 && !equation->source &&
                       !cbone_has(run, "filter"); /* so that the limit is known */

    if (!s->nonlinear)
        return cbone_transport_sample_with(run, u > 0 ? dx / u / 2 : t_end / 128, INFINITY);
    const double courant = equation->dispersion != 0 ? 0.25 : 0.5;
    const double accurate = fmin(courant * dx / fmax(a, u), 0.1 / mean_frequency(s));

    if (!s->euler)
        return cbone_transport_sample_with(run, accurate,
                                           plain && D == 0 ? M_SQRT2 * 2 / (a * k) : 0);
    return cbone_transport_sample_with(
        run, fmin(fmin(accurate, equation->pace) / 8, fmax(D, 8 / (k * k * t_end)) / (a * a)),
        plain ? 2 * D / (a * a) : 0);
}
