/* Steps each Fourier mode of f_t + u f_x = 0 by Euler's method. */
#include <cbone/forms/transport.h>
#include <cbone/kit/fourier.h>

typedef struct {
    CboneFourier *fourier;
} State;

static CboneStatus discretize(CboneRun *run)
{
    ((State *)cbone_state(run))->fourier = cbone_fourier_real(run, cbone_transport_levels(run)->n);
    return cbone_transport_sample(run);
}

/* What one step multiplies the mode exp(i k x) by. */
static double complex factor(CboneRun *run, double k)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double complex lambda = -I * k * equation->velocity->value;

    return 1 + lambda * cbone_clock(run)->dt;
}

static CboneStatus next(CboneRun *run)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const double length = cbone_transport_of(run)->line->length;
    CboneFourier *fourier = ((State *)cbone_state(run))->fourier;

    cbone_fourier_forward(fourier, at->f, fourier->work);
    for (ptrdiff_t m = 0; m < fourier->modes; m++)
        fourier->work[m] *= factor(run, cbone_fourier_wavenumber(at->n, m, length)) / (double)at->n;
    cbone_fourier_backward(fourier, fourier->work, at->fp);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "fourier-stepping", .form = &cbone_transport, .handles = CBONE_ADVECTION,
             .state_size = sizeof(State), .discretize = discretize, .next = next);
