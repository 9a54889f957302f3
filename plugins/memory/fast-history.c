/* Collocation with a past that is summed as it goes. Where k(tau) tau^(-a) = Re sum_m A_m
 * exp(-r_m tau), each mode z_m(t) = int_0^t exp(-r_m (t-s)) u(s) ds needs only its last value:
 *
 *   past[j] = Re sum_m A_m exp(-r_m c_j h) z_m
 *   z_m <- exp(-r_m h) z_m + sum_l y[l] int_step exp(-r_m (t+h-s)) L_l(s) ds
 *
 * The step's own weights come from the kernel itself, so the sum need not reach tau = 0. The work
 * is linear in the steps, and the memory does not depend on them.
 */
#include "exponentials.h"

#include <cbone/kit/simd.h>
#include <math.h>

enum { MOST = CBONE_MEMORY_MOST_POINTS };

static const CboneParameter parameters[] = {
    CBONE_MEMORY_DEGREE,
    {"tol", CBONE_REAL, "1e-10", "[1e-13,1e-2]",
     "the integral of the kernel's error, as a part of the integral of its size"},
    {"horizon", CBONE_REAL, NULL, "(0,inf)",
     "the time up to which the kernel is fitted, and to which a checkpoint can be continued"},
    {0}};

/* A number for each mode is kept as M real parts followed, if any rate is complex, by M imaginary
 * parts. M is padded with zeros to fill whole vectors. */
typedef struct {
    CboneMemoryStep *step;
    Exponentials sum;
    ptrdiff_t M, width;   /* width is M or 2 M */
    double *z;            /* the modes of each unknown in turn */
    double *fitted;       /* the rates that z belongs to, summed */
    double *change;       /* exp(-r h) - 1, which keeps slow modes accurate */
    double *gain, *decay; /* by point: the integral with L_l, and A exp(-r c_j h) at one site */
    double *k, *u;        /* room for one mode at the sites, and in the unknowns */
    double fingerprint;
} FastHistory;

static CboneStatus discretize(CboneRun *run)
{
    CboneMemory *memory = cbone_memory_of(run);
    FastHistory *at = cbone_state(run);
    const int points = (int)cbone_integer(run, "degree") + 1;
    const double n = (double)memory->steps, g = memory->grading;

    at->step = cbone_memory_begin(run, points, NULL);
    require_convolution(run);
    /* The shortest step with a past is the second or the last. */
    const double shortest = g == 1 || n == 1 ? cbone_clock(run)->dt
                                             : memory->t_end * fmin(pow(2 / n, g) - pow(1 / n, g),
                                                                    1 - pow(1 - 1 / n, g));
    /* A horizon that only depends on the step lets most runs be continued as they are. */
    const double horizon = cbone_has(run, "horizon") ? cbone_real(run, "horizon")
                           : g == 1 ? shortest * exp2(5 * fmax(2, ceil(log2(n) / 5)))
                                    : memory->t_end;

    if (horizon < memory->t_end)
        cbone_refuse(run, "t_end=%g is beyond horizon=%g; start the run with a later horizon",
                     memory->t_end, horizon);
    if (!(shortest > 1e-200 && horizon < 1e200))
        cbone_decline(run, "fast-history cannot span times from %g to %g; change the unit of time",
                      shortest, horizon);
    at->sum = fit_exponentials(run, at->step->c[0] * shortest, horizon, cbone_real(run, "tol"));

    at->width = at->M = at->sum.modes < 4 ? at->sum.modes : (at->sum.modes + 7) / 8 * 8;
    for (int m = 0; m < at->sum.modes; m++) {
        at->width = cimag(at->sum.rate[m]) != 0 ? 2 * at->M : at->width;
        at->fingerprint += (m + 1) * log(2 + shortest * cabs(at->sum.rate[m]));
    }
    const ptrdiff_t width = at->width, by_point = width * points;

    at->fitted = cbone_array(run, 1);
    *at->fitted = at->fingerprint;
    at->z = cbone_array(run, width * memory->n);
    at->change = CBONE_NEW(run, double, width);
    at->gain = CBONE_NEW(run, double, by_point);
    at->decay = CBONE_NEW(run, double, by_point);
    at->k = CBONE_NEW(run, double, memory->sites);
    at->u = CBONE_NEW(run, double, memory->n);
    cbone_value(run, "modes", at->sum.modes);
    cbone_value(run, "kernel_error", at->sum.error);
    return CBONE_CONTINUE;
}

static void store(const FastHistory *at, double *row, ptrdiff_t m, double complex value)
{
    row[m] = creal(value);
    if (at->width > at->M)
        row[at->M + m] = cimag(value);
}

static void prepare(const CboneMemory *memory, const FastHistory *at)
{
    const CboneMemoryStep *step = at->step;

    for (ptrdiff_t m = 0; m < at->sum.modes; m++) {
        const double complex w = at->sum.rate[m] * step->h;
        const double complex A = at->sum.amplitude[m * memory->sites];
        double complex gain[MOST];

        store(at, at->change, m,
              expm1(-creal(w)) * cos(cimag(w)) - 2 * pow(sin(cimag(w) / 2), 2) -
                  I * exp(-creal(w)) * sin(cimag(w)));
        integrate_exponential(w, step->points, step->c, gain);
        for (ptrdiff_t j = 0; j < step->points; j++) {
            store(at, at->gain + j * at->width, m, step->h * gain[j]);
            /* conjugated, so that Re (decay z) is a dot product */
            store(at, at->decay + j * at->width, m, conj(A * cexp(-w * step->c[j])));
        }
    }
}

CBONE_VECTORISED(recall, (const FastHistory *at, ptrdiff_t n), (at, n))
{
    for (ptrdiff_t b = 0; b < n; b++)
        for (ptrdiff_t j = 0; j < at->step->points; j++) {
            const double *decay = at->decay + j * at->width, *z = at->z + b * at->width;
            double sum = 0;

#pragma omp simd reduction(+ : sum)
            for (ptrdiff_t m = 0; m < at->width; m++)
                sum += decay[m] * z[m];
            at->step->past[j * n + b] = sum;
        }
}

/* Where the amplitudes vary in space: Re (A z) = Re A Re z - Im A Im z, a mode at a time. */
static void recall_by_site(const CboneMemory *memory, const FastHistory *at)
{
    for (ptrdiff_t m = 0; m < at->sum.modes; m++)
        for (int part = 0; part < (cimag(at->sum.rate[m]) != 0 ? 2 : 1); part++) {
            for (ptrdiff_t b = 0; b < memory->n; b++)
                at->u[b] = at->z[b * at->width + part * at->M + m];
            for (ptrdiff_t j = 0; j < at->step->points; j++) {
                const double complex decay =
                    cexp(-at->sum.rate[m] * at->step->h * at->step->c[j]) * (part ? I : 1);

                for (ptrdiff_t a = 0; a < memory->sites; a++)
                    at->k[a] = creal(decay * at->sum.amplitude[m * memory->sites + a]);
                cbone_memory_add(memory, 1, at->k, at->u, at->step->past + j * memory->size);
            }
        }
}

CBONE_VECTORISED(absorb, (const FastHistory *at, ptrdiff_t n), (at, n))
{
    const ptrdiff_t M = at->M, width = at->width, real = width == M ? M : 0;
    const double *change = at->change;

    for (ptrdiff_t b = 0; b < n; b++) {
        double *z = at->z + b * width;

#pragma omp simd
        for (ptrdiff_t m = 0; m < real; m++)
            z[m] += change[m] * z[m];
#pragma omp simd
        for (ptrdiff_t m = real; m < M; m++) {
            const double re = z[m], im = z[M + m];

            z[m] += change[m] * re - change[M + m] * im;
            z[M + m] += change[m] * im + change[M + m] * re;
        }
        for (ptrdiff_t l = 0; l < at->step->points; l++) {
            const double y = at->step->y[l * n + b], *gain = at->gain + l * width;

#pragma omp simd
            for (ptrdiff_t m = 0; m < width; m++)
                z[m] += gain[m] * y;
        }
    }
}

static CboneStatus next(CboneRun *run)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const FastHistory *at = cbone_state(run);

    if (fabs(*at->fitted - at->fingerprint) > 1e-13 * at->fingerprint)
        cbone_refuse(run,
                     "the checkpoint's exponentials are not those that reach t_end=%g; start the "
                     "first run with fast-history:horizon=%g",
                     memory->t_end, memory->t_end);
    cbone_memory_advance(run, at->step);
    if (!at->step->same_weights)
        prepare(memory, at);
    if (memory->add)
        recall_by_site(memory, at);
    else
        recall(at, memory->n);
    const CboneStatus status = cbone_memory_solve(run, at->step);

    absorb(at, memory->n);
    return status;
}

CBONE_SCHEME(.name = "fast-history",
             .summary = "Collocation with the kernel as a sum of exponentials, in linear time",
             .form = &cbone_memory, .parameters = parameters, .order = 5,
             .stability = "steps must be short against the time in which the solution grows",
             .state_size = sizeof(FastHistory), .discretize = discretize, .next = next);
