/* Fitting a sum of exponentials to a kernel that is only known by its values. Three families of
 * rates are tried in turn, and the first whose fit passes a check at other lags is taken:
 *
 *   the kernel's own   found by the matrix pencil; exact for a short sum, damped waves included
 *   real               in geometric progression; enough for powers and other relaxation spectra
 *   complex            those, a ray at 45 degrees and a Fourier series; for most smooth kernels
 */
#include "exponentials.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <omp.h>

enum { OWN, REAL, COMPLEX, FAMILIES };
enum { HANKEL = 12, MOST_OWN = 8, WAVES = 64, MOST_CANDIDATES = 4096 };

void require_convolution(CboneRun *run)
{
    CboneMemory *memory = cbone_memory_of(run);
    const int64_t trials = (int64_t)fmax(4096 / (double)memory->sites + 256, (double)memory->steps);
    double *k = CBONE_NEW(run, double, 2 * memory->sites), *shifted = k + memory->sites;
    double size = 0, worst = 0, worst_t = 0, worst_s = 0;

    /* Late times and early ones, each with lags both long and short. */
    for (int64_t i = 1; i <= trials && !memory->convolution; i++) {
        const double t = memory->t_end * (double)i / (double)trials;
        const double s =
            t - t * pow(fmod((double)i * 0.6180339887498949, 0.99) + 0.01, i % 2 ? 1 : 4);

        memory->kernel(memory, t, s, k);
        memory->kernel(memory, t - s, 0, shifted);
        for (ptrdiff_t a = 0; a < memory->sites; a++) {
            const double gap = fabs(k[a] - shifted[a]);

            size = fmax(size, fabs(k[a]));
            if (gap > worst || (isnan(gap) && isfinite(worst))) {
                worst = isnan(gap) ? INFINITY : gap;
                worst_t = t;
                worst_s = s;
            }
        }
        if (i % 4096 == 0)
            cbone_progress(run, -1);
    }
    if (!(worst <= 1e-12 * size) || isinf(worst))
        cbone_decline(run,
                      "fast-history needs a kernel that depends on t-s alone, and this one ages: "
                      "at t=%.3g, s=%.3g it is not what it is at t=%.3g, s=0; use collocation",
                      worst_t, worst_s, worst_t - worst_s);
    memory->convolution = true;
    cbone_free(run, k);
}

/* The gap after a lag: in proportion to the lag, no more than a part of the whole, and closing
 * towards both ends as Chebyshev's points do. */
static double gap_after(double lag, double from, double to, double fineness)
{
    return fineness * fmin(lag * fmin(1, sqrt(log(lag / from) + fineness)),
                           to / 8 * fmin(1, sqrt(8 * (to - lag) / to + fineness)));
}

/* The last size is not finite if the kernel is not. */
static Samples sample_kernel(CboneRun *run, double from, double to, double fineness)
{
    const CboneMemory *memory = cbone_memory_of(run);
    const double a = memory->singularity;
    Samples all = {.count = 1, .sites = memory->sites};
    double lag = from, size = 0;

    for (; lag < to; all.count++)
        lag += gap_after(lag, from, to, fineness);
    all.lag = CBONE_NEW(run, double, (3 + all.sites) * all.count + all.sites);
    all.span = all.lag + all.count;
    all.size = all.span + all.count;
    all.k = all.size + all.count;
    double *k = all.k + all.sites * all.count;

    lag = from;
    for (ptrdiff_t i = 0; i < all.count; i++) {
        const double factor = pow(lag, -a);
        double most = 0;

        all.lag[i] = lag;
        all.span[i] = gap_after(lag, from, to, fineness);
        memory->kernel(memory, lag, 0, k);
        for (ptrdiff_t site = 0; site < all.sites; site++) {
            all.k[site * all.count + i] = factor * k[site];
            most = isfinite(k[site]) ? fmax(most, factor * fabs(k[site])) : INFINITY;
        }
        all.size[i] = size += most * (all.span[i] + (i == 0 ? from / (1 - a) : 0));
        lag = fmin(lag + all.span[i], to);
    }
    return all;
}

/* With H[i][j] = k(from + (i+j) gap) = U S V' of low rank, and H1 the same a gap later, the
 * eigenvalues of S^-1 U' H1 V are exp(-rate gap). Returns how many rates it stored. */
static int pencil(const CboneMemory *memory, double from, double gap, double *k,
                  double complex *rates)
{
    double f[2 * HANKEL] = {0}, H[HANKEL * HANKEL], U[HANKEL * HANKEL], Vt[HANKEL * HANKEL];
    double S[HANKEL], work[HANKEL], shift[MOST_OWN * MOST_OWN] = {0}, re[MOST_OWN], im[MOST_OWN];
    int rank = 0, count = 0;

    for (int i = 0; i < 2 * HANKEL; i++) {
        memory->kernel(memory, from + i * gap, 0, k);
        for (ptrdiff_t site = 0; site < memory->sites; site++)
            f[i] += k[site];
        if (!isfinite(f[i]))
            return 0;
    }
    for (int i = 0; i < HANKEL * HANKEL; i++)
        H[i] = f[i / HANKEL + i % HANKEL];
    if (LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'A', 'A', HANKEL, HANKEL, H, HANKEL, S, U, HANKEL, Vt,
                       HANKEL, work))
        return 0;
    while (rank < HANKEL && S[rank] > 1e-13 * S[0])
        rank++;
    if (rank == 0 || rank > MOST_OWN)
        return 0;
    for (int p = 0; p < rank * rank; p++)
        for (int i = 0; i < HANKEL; i++)
            for (int j = 0; j < HANKEL; j++)
                shift[p] += U[i + HANKEL * (p % rank)] * f[i + j + 1] * Vt[p / rank + HANKEL * j] /
                            S[p % rank];
    if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', rank, shift, rank, re, im, NULL, 1, NULL, 1))
        return 0;
    for (int p = 0; p < rank; p++)
        if (im[p] > 0 || (im[p] == 0 && re[p] > 0))
            rates[count++] = -clog(re[p] + I * im[p]) / gap;
    return count;
}

static ptrdiff_t list_rates(CboneRun *run, int family, double from, double to,
                            double complex *rates)
{
    const CboneMemory *memory = cbone_memory_of(run);
    ptrdiff_t count = 0;

    if (family == OWN && memory->singularity == 0) {
        double *k = CBONE_NEW(run, double, memory->sites);
        const int windows = (int)fmin(40, log2(to / from) / 2 + 1);

#pragma omp parallel num_threads(1)
        {
            omp_set_num_threads(1); /* for LAPACK, within this region */
            for (int i = 0; i < windows; i++)
                count +=
                    pencil(memory, from, ldexp(to - from, -2 * i) / (2 * HANKEL), k, rates + count);
        }
        cbone_free(run, k);
    }
    if (family == OWN)
        return count;
    rates[count++] = 0;
    for (int i = 0; count < MOST_CANDIDATES - WAVES - 2; i++) {
        const double rate = 30 / from * exp(-0.2 * i);

        if (rate < 0.05 / to)
            break;
        rates[count++] = rate;
        if (family == COMPLEX)
            rates[count++] = rate * M_SQRT1_2 * (1 + I);
    }
    for (int i = 1; i <= WAVES && family == COMPLEX; i++)
        rates[count++] = I * M_PI * i / (2 * to);
    return count;
}

/* At the worst site. Terms that cancel count for the rounding that they bring. */
static double error_of(CboneRun *run, const Exponentials *sum, const Samples *check)
{
    double *error = CBONE_NEW(run, double, 2 * check->sites), *gap = error + check->sites;
    double worst = 0;

    for (ptrdiff_t i = 0; i < check->count; i++) {
        for (ptrdiff_t site = 0; site < check->sites; site++)
            gap[site] = check->k[site * check->count + i];
        for (ptrdiff_t m = 0; m < sum->modes; m++) {
            const double complex w = -sum->rate[m] * check->lag[i];

            if (creal(w) < -200)
                continue;
            const double complex e = cimag(w) == 0 ? exp(creal(w)) : cexp(w);

            for (ptrdiff_t site = 0; site < check->sites; site++) {
                const double complex A = sum->amplitude[m * check->sites + site];
                const double term = creal(A) * creal(e) - cimag(A) * cimag(e);

                gap[site] -= term;
                error[site] += 4 * DBL_EPSILON * fabs(term) * check->span[i];
            }
        }
        for (ptrdiff_t site = 0; site < check->sites; site++)
            error[site] += fabs(gap[site]) * check->span[i];
    }
    for (ptrdiff_t site = 0; site < check->sites; site++)
        worst = isnan(error[site]) ? INFINITY : fmax(worst, error[site]);
    cbone_free(run, error);
    return worst > 0 ? worst / check->size[check->count - 1] : 0;
}

Exponentials fit_exponentials(CboneRun *run, double shortest, double horizon, double tolerance)
{
    const double t_end = cbone_memory_of(run)->t_end;
    const Samples check = sample_kernel(run, shortest, t_end, 0.029);
    double complex *rates = CBONE_NEW(run, double complex, MOST_CANDIDATES);
    Exponentials sum = {.error = INFINITY};
    double best = INFINITY;

    if (!isfinite(check.size[check.count - 1]))
        cbone_refuse(run, "the kernel is not finite for all t-s up to %g, and must be", t_end);
    for (int pass = 0; pass < (horizon > t_end ? 2 : 1) && sum.error > tolerance; pass++) {
        const double to = pass ? t_end : horizon;
        const Samples samples = sample_kernel(run, shortest, to, 0.08);
        const bool finite = isfinite(samples.size[samples.count - 1]);

        for (int family = 0; family < FAMILIES && finite && sum.error > tolerance; family++) {
            cbone_free(run, sum.rate);
            sum = pick_exponentials(run, &samples, rates,
                                    list_rates(run, family, shortest, to, rates), tolerance);
            sum.error = error_of(run, &sum, &check);
            best = fmin(best, sum.error);
        }
        cbone_free(run, samples.lag);
    }
    if (sum.error > tolerance)
        cbone_decline(run,
                      "fast-history finds no sum of exponentials within tol=%g of this kernel: the "
                      "best is off by %.2g; raise tol, or use collocation",
                      tolerance, best);
    cbone_free(run, check.lag);
    cbone_free(run, rates);
    return sum;
}

/* By the moments I_k = int_0^1 y^k exp(-w y) dy = (k I_(k-1) - exp(-w))/w, a recurrence that is
 * run backwards from nothing where w is small. */
void integrate_exponential(double complex w, int points, const double *c, double complex *integral)
{
    const double complex end = cexp(-w);
    double complex moment[CBONE_MEMORY_MOST_POINTS] = {0}, running = 0;

    if (cabs(w) < 3)
        for (int k = cabs(w) < 0.01 ? 12 : 36; k > 0; k--) {
            running = (w * running + end) / k;
            if (k <= points)
                moment[k - 1] = running;
        }
    else
        for (int k = 0; k < points; k++)
            moment[k] = ((k ? k * moment[k - 1] : 1) - end) / w;
    for (int l = 0; l < points; l++) {
        double power[CBONE_MEMORY_MOST_POINTS] = {1}; /* L_l(1 - y) = sum power[k] y^k */

        for (int j = 0; j < points; j++)
            for (int k = points - 1; k >= 0 && j != l; k--)
                power[k] = ((1 - c[j]) * power[k] - (k ? power[k - 1] : 0)) / (c[l] - c[j]);
        integral[l] = 0;
        for (int k = 0; k < points; k++)
            integral[l] += power[k] * moment[k];
    }
}
