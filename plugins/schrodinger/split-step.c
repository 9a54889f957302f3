/* Strang splitting into two parts that are each solved exactly. Second order in time, and spectral
 * in space. It conserves the norm, and for a free particle it is exact at any dt.
 *
 *   psi    <- psi exp(-i dt/2 (potential + interaction |psi|^2))
 *   mode k <- mode k exp(-i dt k^2)
 *   and the first half again
 */
#include <cbone/forms/schrodinger.h>
#include <cbone/kit/fourier.h>

typedef struct {
    double dt;
    CboneFourier *fourier;
    double complex *drift, *turn; /* the factors on the modes, and on psi without interaction */
} SplitStep;

static double wavenumber(const CboneSchrodinger *equation, ptrdiff_t m)
{
    return cbone_fourier_wavenumber(equation->n, m, equation->line->length);
}

/* By Parseval's theorem. */
static double kinetic(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    CboneFourier *fourier = ((SplitStep *)cbone_state(run))->fourier;
    double sum = 0;

    cbone_fourier_forward_complex(fourier, equation->psi, fourier->work);
    for (ptrdiff_t m = 0; m < equation->n; m++)
        sum += pow(wavenumber(equation, m), 2) * cbone_density(fourier->work[m]);
    return sum * equation->line->dx / (double)equation->n;
}

/* If any two states differ in phase by pi or more in a step, the splitting can resonate. */
static double without_resonance(const CboneSchrodinger *equation)
{
    const double spread = equation->highest - equation->lowest;

    if (spread == 0 && equation->interaction == 0)
        return INFINITY;
    return 3 / (pow(M_PI / equation->line->dx, 2) + spread);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const ptrdiff_t n = equation->n;
    SplitStep *scheme = cbone_state(run);

    scheme->fourier = cbone_fourier_complex(run, n);
    scheme->drift = CBONE_NEW(run, double complex, n);
    scheme->turn = CBONE_NEW(run, double complex, n);
    scheme->dt = cbone_schrodinger_start(
        run, (CboneSchrodingerMethod){without_resonance(equation), .resolves = 2.5, kinetic});
    for (ptrdiff_t j = 0; j < n; j++) {
        scheme->drift[j] = cexp(-I * scheme->dt * pow(wavenumber(equation, j), 2)) / (double)n;
        scheme->turn[j] = cexp(-I * scheme->dt / 2 * equation->potential[j]);
    }
    return CBONE_CONTINUE;
}

static void half_turn(const CboneSchrodinger *equation, const SplitStep *scheme)
{
    const double rate = -scheme->dt / 2 * equation->interaction;
    double complex *psi = equation->psi;

    for (ptrdiff_t j = 0; j < equation->n; j++)
        psi[j] *= scheme->turn[j];
    for (ptrdiff_t j = 0; j < equation->n && rate != 0; j++) {
        const double angle = rate * cbone_density(psi[j]);

        psi[j] *= cbone_complex(cos(angle), sin(angle));
    }
}

static CboneStatus next(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const SplitStep *scheme = cbone_state(run);
    double complex *modes = scheme->fourier->work;

    half_turn(equation, scheme);
    cbone_fourier_forward_complex(scheme->fourier, equation->psi, modes);
    for (ptrdiff_t m = 0; m < equation->n; m++)
        modes[m] *= scheme->drift[m];
    cbone_fourier_backward_complex(scheme->fourier, modes, equation->psi);
    half_turn(equation, scheme);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "split-step",
             .summary = "Potential and kinetic steps in turn, the second in Fourier space",
             .form = &cbone_schrodinger, .traits = CBONE_CONSERVATIVE, .order = 2,
             .stability = "any dt keeps the norm; past dx^2/pi the energy may grow by resonance",
             .state_size = sizeof(SplitStep), .discretize = discretize, .next = next);
