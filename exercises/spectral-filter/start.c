/* Advection in Fourier space, with a factor for each mode. So far only the exact one. */
#include <cbone/forms/transport.h>
#include <cbone/kit/fourier.h>

static const CboneParameter parameters[] = {
    {"imitate", CBONE_CHOICE, "nothing", "nothing|upwind|lax-wendroff", "whose errors to make"},
    {0}};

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
    const double theta = k * cbone_transport_of(run)->line->dx, beta = cbone_transport_courant(run);

    return cexp(-I * beta * theta);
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

CBONE_SCHEME(.name = "spectral-filter", .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION, .state_size = sizeof(State), .discretize = discretize,
             .next = next);
