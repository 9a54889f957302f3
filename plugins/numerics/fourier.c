/* The trigonometric polynomial through the values at n nodes of one period, of length L:
 *
 *   g(x) = sum_m c[m] exp(i k_m (x - from))        k_m = 2 pi m/L        |m| <= n/2
 *
 * For a smooth periodic f the error falls faster than any power of n. Beside a jump it never falls
 * (Gibbs). Padding c with zeros lets one longer transform evaluate g on the fine mesh.
 */
#include <cbone/forms/approximation.h>
#include <cbone/kit/fourier.h>
#include <math.h>

typedef struct {
    ptrdiff_t modes;
    double complex *c; /* for m >= 0; the others are their conjugates */
} Modes;

static CboneStatus discretize(CboneRun *run)
{
    const ptrdiff_t n = cbone_approximation_of(run)->n;
    CboneFourier *coarse = cbone_fourier_real(run, n);
    double complex *c = coarse->work;

    cbone_approximation_wrap(run);
    cbone_fourier_forward(coarse, cbone_approximation_sample(run, true), c);
    for (ptrdiff_t m = 0; m < coarse->modes; m++) /* n/2 and -n/2 share one coefficient */
        c[m] /= (double)(2 * m == n ? 2 * n : n);
    *(Modes *)cbone_state(run) = (Modes){coarse->modes, c};
    return CBONE_CONTINUE;
}

/* Mode m of g, or of its slope, at x. */
static double complex mode_at(const CboneApproximation *a, const Modes *s, ptrdiff_t m, double x,
                              bool slope)
{
    const double k = cbone_fourier_wavenumber(a->n, m, a->to - a->from);

    return s->c[m] * cexp(I * k * (x - a->from)) * (slope ? I * k : 1);
}

static CboneStatus next(CboneRun *run)
{
    CboneApproximation *a = cbone_approximation_of(run);
    const Modes *s = cbone_state(run);
    CboneFourier *fine = cbone_fourier_real(run, a->fine.points);

    for (int slope = 0; slope < 2; slope++) {
        for (ptrdiff_t m = 0; m < fine->modes; m++)
            fine->work[m] = m < s->modes ? mode_at(a, s, m, a->fine.origin, slope) : 0;
        cbone_fourier_backward(fine, fine->work, slope ? a->slope : a->value);
    }
    a->probe = 0;
    for (ptrdiff_t m = 0; m < s->modes && !isnan(a->probe_x); m++)
        a->probe += (m ? 2 : 1) * creal(mode_at(a, s, m, a->probe_x, false));
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "fourier", .summary = "Sines and cosines through the nodes of one period",
             .form = &cbone_approximation, .order = INFINITY, .state_size = sizeof(Modes),
             .discretize = discretize, .next = next);
