/* Galerkin's method on Daubechies scaling functions, f = sum a[j] phi((x - x0)/dx - j), which are
 * orthonormal and so need no mass matrix. With the connection coefficients G and T,
 *
 *   a[j]' = sum_l (-u G1[l]/dx + D G2[l]/dx^2 - b G3[l]/dx^3) a[j+l]
 *           + c/(2 dx) sum_lm T[l][m] a[j+l] a[j+m]
 *
 * It is taken as flux[j] - flux[j-1], so that rounding cannot change the mass, and integrated by
 * the classical Runge-Kutta method. M moments give order 2M - 2 in space. The a[j] are not values
 * of f: modes go from one to the other by the Fourier transform of phi.
 */
#include "daubechies.h"

#include <cbone/forms/transport.h>
#include <cbone/kit/fourier.h>
#include <cbone/kit/simd.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"moments", CBONE_INTEGER, "4", "[3,6]", "vanishing moments M; the filter has 2M taps"}, {0}};

enum { WIDEST = 4 * MOST_MOMENTS - 3, BLOCK = 32 };

typedef struct {
    ptrdiff_t n;
    int reach, width; /* width = 2 reach + 1 */
    bool nonlinear;
    double linear[WIDEST], quadratic[WIDEST][WIDEST]; /* of the flux; the second for m >= l */
    CboneFourier *fourier;
    double complex *weights; /* a mode of a over that of f */
    double *a, *sum;
    double *stage; /* entry i is point i - reach - 1, round the period and on to a whole block */
    double *flux;  /* entry i is point i - 1 */
} Galerkin;

/* The flux at BLOCK points, given the coefficients from `reach` before the first. */
CBONE_INLINE void block_of_fluxes(const Galerkin *g, const double *a, double *flux)
{
    double sum[BLOCK] = {0};

    for (int l = 1; l < g->width; l++) {
        const int end = g->nonlinear ? l + g->reach + 1 : 0; /* of those that overlap l */
        double factor[BLOCK];

        for (int j = 0; j < BLOCK; j++)
            factor[j] = g->linear[l];
        for (int m = l; m < (end < g->width ? end : g->width); m++) {
#pragma omp simd
            for (int j = 0; j < BLOCK; j++)
                factor[j] += g->quadratic[l][m] * a[m + j];
        }
#pragma omp simd
        for (int j = 0; j < BLOCK; j++)
            sum[j] += factor[j] * a[l + j];
    }
    memcpy(flux, sum, sizeof sum);
}

CBONE_VECTORISED(runge_kutta, (const Galerkin *g, double dt), (g, dt))
{
    static const double weight[] = {1. / 6, 1. / 3, 1. / 3, 1. / 6}, ahead[] = {0.5, 0.5, 1, 0};
    const ptrdiff_t n = g->n;
    double *a = g->a, *sum = g->sum, *stage = g->stage + g->reach + 1, *flux = g->flux + 1;

    memcpy(stage, a, n * sizeof *a);
    memset(sum, 0, n * sizeof *a);
    for (int i = 0; i < 4; i++) {
        for (ptrdiff_t k = 0; k <= g->reach; k++) {
            stage[-1 - k] = stage[n - 1 - k];
            stage[n + k] = stage[k];
        }
        for (ptrdiff_t j = 0; j < n; j += BLOCK)
            block_of_fluxes(g, stage + j - g->reach, flux + j);
        flux[-1] = flux[n - 1];
#pragma omp simd
        for (ptrdiff_t j = 0; j < n; j++) {
            const double change = dt * (flux[j] - flux[j - 1]);

            sum[j] += weight[i] * change;
            stage[j] = a[j] + ahead[i] * change;
        }
    }
    for (ptrdiff_t j = 0; j < n; j++)
        a[j] += sum[j];
}

static void convert(const Galerkin *g, const double *from, double *to, bool to_values)
{
    double complex *modes = g->fourier->work;

    cbone_fourier_forward(g->fourier, from, modes);
    for (ptrdiff_t m = 0; m < g->fourier->modes; m++)
        modes[m] = (to_values ? modes[m] / g->weights[m] : modes[m] * g->weights[m]) / (double)g->n;
    cbone_fourier_backward(g->fourier, modes, to);
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const Galerkin *g = cbone_state(run);
    const unsigned saved = cbone_flush_subnormals();

    while (steps-- > 0)
        runge_kutta(g, cbone_clock(run)->dt);
    convert(g, g->a, cbone_transport_levels(run)->fp, true);
    cbone_restore_subnormals(saved);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

/* A coefficient of the flux is the sum of those of the rate from there on. */
static void add_linear(Galerkin *g, const double *pairs, double factor)
{
    double sum = 0;

    for (int l = g->width - 1; l > 0; l--)
        g->linear[l] += factor * (sum += pairs[l]);
}

static void add_quadratic(Galerkin *g, const double *triples, double factor)
{
    for (int apart = 0; apart <= g->reach; apart++) {
        double sum = 0;

        for (int m = g->width - 1, l = m - apart; l > 0; m--, l--)
            g->quadratic[l][m] = (apart ? 2 : 1) * factor * (sum += triples[l * g->width + m]);
    }
}

/* Runge-Kutta is stable out to 2.828 along the imaginary axis, 2.785 along the real one, and on the
 * line between. The speed of the flow may add to the dispersion anywhere. */
static double stable_step(const Galerkin *g, const CboneTransport *equation, double *const *pairs)
{
    const double dx = equation->line->dx;
    double worst = 0;

    for (int i = 0; i <= 128; i++) {
        const double complex shift = cexp(I * M_PI * i / 128);
        double complex symbol[3] = {0};

        for (int l = g->width - 1; l >= 0; l--)
            for (int d = 0; d < 3; d++)
                symbol[d] = symbol[d] * shift + pairs[d][l];
        const double turning = equation->speed * cabs(symbol[0]) / dx +
                               fabs(equation->dispersion) * cabs(symbol[2]) / (dx * dx * dx);
        const double decay = equation->diffusion->value * cabs(symbol[1]) / (dx * dx);

        worst = fmax(worst, turning / 2.828 + decay / 2.785);
    }
    return 1 / worst;
}

static CboneStatus discretize(CboneRun *run)
{
    Galerkin *g = cbone_state(run);
    const CboneTransport *equation = cbone_transport_of(run);
    const Daubechies *phi = daubechies_new(run, (int)cbone_integer(run, "moments"));
    const double dx = equation->line->dx;
    const double terms[] = {-equation->velocity->value, equation->diffusion->value,
                            -equation->dispersion};
    double *pairs[3];

    g->n = equation->line->n;
    g->reach = phi->reach;
    g->width = 2 * phi->reach + 1;
    g->nonlinear = equation->nonlinearity != 0;
    for (int d = 1; d <= 3; d++) {
        pairs[d - 1] = daubechies_pairs(run, phi, d);
        add_linear(g, pairs[d - 1], terms[d - 1] / pow(dx, d));
    }
    if (g->nonlinear)
        add_quadratic(g, daubechies_triples(run, phi), equation->nonlinearity / (2 * dx));

    g->a = cbone_array(run, g->n);
    g->sum = CBONE_NEW(run, double, g->n);
    g->stage = CBONE_NEW(run, double, g->n + g->width + BLOCK);
    g->flux = CBONE_NEW(run, double, g->n + 1 + BLOCK);
    g->fourier = cbone_fourier_real(run, g->n);
    g->weights = CBONE_NEW(run, double complex, g->fourier->modes);
    for (ptrdiff_t m = 0; m < g->fourier->modes; m++) {
        const double complex mode = daubechies_transform(phi, 2 * M_PI * m / g->n);

        g->weights[m] = 2 * m == g->n ? cabs(mode) : conj(mode); /* the last mode is real */
    }
    const double limit = stable_step(g, equation, pairs);

    cbone_stride(run, g->n < 1 << 18 ? 32 : 4);
    return cbone_transport_sample_with(
        run, fmin(cbone_transport_step(run, 0.5, INFINITY), 0.75 * limit), limit);
}

static CboneStatus previous(CboneRun *run)
{
    const Galerkin *g = cbone_state(run);

    convert(g, cbone_transport_levels(run)->f, g->a, false);
    return CBONE_CONTINUE;
}

static void report(CboneRun *run)
{
    const Galerkin *g = cbone_state(run);

    if (g->nonlinear)
        cbone_fourier_check_resolved(run, g->fourier, cbone_transport_levels(run)->f);
}

CBONE_SCHEME(.name = "wavelet",
             .summary = "Galerkin on Daubechies scaling functions, with Runge-Kutta steps",
             .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_DISPERSION | CBONE_NONLINEARITY,
             .traits = CBONE_CONSERVATIVE, .order = 4,
             .stability = "|beta| <= 1.5, alpha <= 0.25 or |b| dt/dx^3 <= 0.2, roughly",
             .state_size = sizeof(Galerkin), .discretize = discretize, .previous = previous,
             .next = next, .leap = leap, .report = report);
