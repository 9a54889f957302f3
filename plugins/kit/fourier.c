/* FFTW plans that a run owns. */
#include <cbone/kit/fourier.h>
#include <fftw3.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

typedef struct {
    CboneFourier shown;
    fftw_plan forward, backward;
    void *spare; /* stands in for an array that the plans cannot use */
} Transform;

/* FFTW's planner is shared by the whole process; only executing a plan is safe without this. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

static void release(void *object)
{
    Transform *t = object;

    pthread_mutex_lock(&planner);
    fftw_destroy_plan(t->forward);
    fftw_destroy_plan(t->backward);
    pthread_mutex_unlock(&planner);
}

/* FFTW ends the process if it runs out of memory, so its tables are counted first. A large prime
 * factor is transformed as a convolution, which takes several times as much. */
static double table_bytes(ptrdiff_t n)
{
    ptrdiff_t rest = n;

    for (int p = 2; p <= 13; p++)
        while (rest % p == 0)
            rest /= p;
    return 32 * (double)n + 192 * (double)rest;
}

static CboneFourier *plan(CboneRun *run, ptrdiff_t n, bool real)
{
    if (n < 1)
        cbone_decline(run, "a Fourier transform needs at least one point, not %td", n);
    const ptrdiff_t modes = real ? n / 2 + 1 : n;
    const fftw_iodim64 size = {n, 1, 1};
    Transform *t = CBONE_NEW(run, Transform, 1);
    double complex *work = CBONE_NEW(run, double complex, modes);

    t->shown = (CboneFourier){n, modes, work};
    t->spare = CBONE_NEW(run, double complex, modes);
    cbone_reserve(run, table_bytes(n), "the Fourier transform");
    cbone_defer(run, release, t);

    pthread_mutex_lock(&planner);
    if (real) {
        t->forward = fftw_plan_guru64_dft_r2c(1, &size, 0, NULL, t->spare, work, FFTW_ESTIMATE);
        t->backward = fftw_plan_guru64_dft_c2r(1, &size, 0, NULL, work, t->spare, FFTW_ESTIMATE);
    } else {
        t->forward =
            fftw_plan_guru64_dft(1, &size, 0, NULL, t->spare, work, FFTW_FORWARD, FFTW_ESTIMATE);
        t->backward =
            fftw_plan_guru64_dft(1, &size, 0, NULL, t->spare, work, FFTW_BACKWARD, FFTW_ESTIMATE);
    }
    pthread_mutex_unlock(&planner);
    if (!t->forward || !t->backward)
        cbone_decline(run, "FFTW has no plan for %td points; try another number", n);
    return &t->shown;
}

CboneFourier *cbone_fourier_real(CboneRun *run, ptrdiff_t n)
{
    return plan(run, n, true);
}

CboneFourier *cbone_fourier_complex(CboneRun *run, ptrdiff_t n)
{
    return plan(run, n, false);
}

static bool aligned(const void *array)
{
    return fftw_alignment_of((double *)array) == 0;
}

/* Where a plan that leaves its input whole is to read, given where it writes. */
static void *input(const Transform *t, const void *in, const void *out, size_t bytes)
{
    return aligned(in) && in != out ? (void *)in : memcpy(t->spare, in, bytes);
}

static void deliver(void *out, const void *made, size_t bytes)
{
    if (out != made)
        memcpy(out, made, bytes);
}

void cbone_fourier_forward(CboneFourier *fourier, const double *f, double complex *c)
{
    const Transform *t = (Transform *)fourier;
    double complex *out = aligned(c) ? c : fourier->work;

    fftw_execute_dft_r2c(t->forward, input(t, f, out, fourier->n * sizeof *f), out);
    deliver(c, out, fourier->modes * sizeof *c);
}

void cbone_fourier_backward(CboneFourier *fourier, const double complex *c, double *f)
{
    const Transform *t = (Transform *)fourier;
    double *out = aligned(f) && f != (double *)fourier->work ? f : t->spare;

    deliver(fourier->work, c, fourier->modes * sizeof *c); /* this plan destroys its input */
    fftw_execute_dft_c2r(t->backward, fourier->work, out);
    deliver(f, out, fourier->n * sizeof *f);
}

/* The tail is the last eighth of the modes. The mean counts only as a measure of rounding. */
void cbone_fourier_check_resolved(CboneRun *run, CboneFourier *fourier, const double *f)
{
    const double complex *c = fourier->work;
    double peak = 0, tail = 0;

    cbone_fourier_forward(fourier, f, fourier->work);
    for (ptrdiff_t m = 0; m < fourier->modes; m++) {
        peak = fmax(peak, cabs(c[m]) * (m == 0 ? 1e-9 : 1));
        if (8 * (m + 1) > 7 * fourier->modes)
            tail = fmax(tail, cabs(c[m]));
    }
    if (tail > 1e-3 * peak && isfinite(tail))
        cbone_warn(run,
                   "the shortest waves have %.3g%% of the largest amplitude, so f is not resolved; "
                   "raise n, or use weno5 for a shock",
                   100 * tail / peak);
}

static void execute(const Transform *t, fftw_plan way, const double complex *in,
                    double complex *wanted)
{
    const size_t bytes = t->shown.n * sizeof *in;
    double complex *out = aligned(wanted) ? wanted : t->shown.work;

    fftw_execute_dft(way, input(t, in, out, bytes), out);
    deliver(wanted, out, bytes);
}

void cbone_fourier_forward_complex(CboneFourier *fourier, const double complex *f,
                                   double complex *c)
{
    const Transform *t = (Transform *)fourier;

    execute(t, t->forward, f, c);
}

void cbone_fourier_backward_complex(CboneFourier *fourier, const double complex *c,
                                    double complex *f)
{
    const Transform *t = (Transform *)fourier;

    execute(t, t->backward, c, f);
}
