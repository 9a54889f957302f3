/* Telling a scheme's instability from the equations' own growth.
 *
 * With the Jacobian J, a step multiplies a disturbance by R(dt J), where the equations multiply it
 * by exp(dt J). What the first does beyond the second, and beyond 1, is the scheme's own work:
 *
 *   rate = ln radius(R(dt J)) - max(0, ln radius(exp(dt J)))
 *
 * A spectral radius is the limit of |A^k|^(1/k), and k = 2^32 takes 32 squarings. Unlike a power
 * iteration, that is not misled by complex pairs or by unknowns of very different sizes.
 */
#include "ode.h"

#include <cbone/kit/vectors.h>
#include <math.h>
#include <string.h>

enum { SQUARINGS = 32, HALVINGS = 40 };

/* One-sided differences of second order: exact for the quadratic terms of reactions, and never
 * taken across zero. An entry that is not finite counts as zero. */
void cbone_ode_jacobian(const CboneOde *ode, double t, const double *y, double *jacobian)
{
    const ptrdiff_t n = ode->n;
    double *moved = ode->watch->work, *f0 = moved + n, *f1 = f0 + n, *f2 = f1 + n;
    const double least =
        1e-5 * (cbone_vector_largest(n, y) > 0 ? fmin(cbone_vector_largest(n, y), 1) : 1);

    memcpy(moved, y, (size_t)n * sizeof *y);
    cbone_ode_slope(ode, t, y, f0);
    for (ptrdiff_t j = 0; j < n; j++) {
        const double h = copysign(ldexp(1, ilogb(fmax(fabs(y[j]), least)) - 19), y[j]);

        moved[j] = y[j] + h;
        cbone_ode_slope(ode, t, moved, f1);
        moved[j] = y[j] + 2 * h;
        cbone_ode_slope(ode, t, moved, f2);
        moved[j] = y[j];
        for (ptrdiff_t i = 0; i < n; i++) {
            const double entry = (4 * (f1[i] - f0[i]) - (f2[i] - f0[i])) / (2 * h);

            jacobian[i * n + j] = isfinite(entry) ? entry : 0;
        }
    }
}

/* c = scale a b */
static void multiply(ptrdiff_t n, double scale, const double *a, const double *b,
                     double *restrict c)
{
    memset(c, 0, (size_t)(n * n) * sizeof *c);
    for (ptrdiff_t i = 0; i < n; i++)
        for (ptrdiff_t k = 0; k < n; k++)
            for (ptrdiff_t j = 0; j < n && a[i * n + k] != 0; j++)
                c[i * n + j] += scale * a[i * n + k] * b[k * n + j];
}

/* Overwrites both matrices. */
static double log_radius(ptrdiff_t n, double *a, double *spare)
{
    double sum = 0;

    for (int k = 0; k <= SQUARINGS; k++) {
        const double size = cbone_vector_largest(n * n, a);

        sum += ldexp(log(size), -k);
        if (!isfinite(sum))
            break;
        for (ptrdiff_t i = 0; i < n * n; i++)
            spare[i] = fabs(a[i]) < 1e-150 * size ? 0 : a[i] / size;
        multiply(n, 1, spare, spare, a);
    }
    return sum;
}

/* ln radius(p(dt J)), by Horner's rule. */
static double log_growth(const CboneOde *ode, int degree, const double *p, double dt)
{
    const ptrdiff_t n = ode->n;
    double *jacobian = ode->watch->matrices, *a = jacobian + n * n, *spare = a + n * n;

    memset(a, 0, (size_t)(n * n) * sizeof *a);
    for (int k = degree; k >= 0; k--) {
        multiply(n, dt, jacobian, a, spare);
        memcpy(a, spare, (size_t)(n * n) * sizeof *a);
        for (ptrdiff_t i = 0; i < n; i++)
            a[i * n + i] += p[k];
    }
    return log_radius(n, a, spare);
}

static void find_jacobian(const CboneOde *ode)
{
    const double by_the_scheme = *ode->evaluations;

    cbone_ode_jacobian(ode, ode->watch->book->t, ode->y, ode->watch->matrices);
    *ode->evaluations = by_the_scheme;
}

static double radius(const CboneOde *ode)
{
    return exp(log_growth(ode, 1, (const double[]){0, 1}, 1));
}

double ode_stiffness(const CboneOde *ode)
{
    find_jacobian(ode);
    return radius(ode);
}

static double excess_rate(const CboneOde *ode, double dt)
{
    static const double taylor[] = {1, 1, 1. / 2, 1. / 6, 1. / 24};
    const double scheme = log_growth(ode, ode->watch->degree, ode->watch->polynomial, dt);

    if (!(scheme > 0))
        return scheme;
    const double parts = 1 + 32 * dt * radius(ode); /* so short that Taylor's series will do */

    return scheme - fmax(0, parts * log_growth(ode, 4, taylor, dt / parts));
}

/* A step of dt/2^k at which the excess would stay below a tenth over the whole run. */
static double stable_step(const CboneOde *ode, const CboneClock *clock)
{
    double dt = clock->dt / 2;

    for (int k = 0; k < HALVINGS && excess_rate(ode, dt) > fmax(0.1 * dt / clock->t_end, 1e-8); k++)
        dt /= 2;
    return dt;
}

void ode_watch_stability(const CboneOde *ode, const CboneClock *clock)
{
    OdeBook *book = ode->watch->book;
    const double step = (double)clock->step, left = (double)(clock->steps - clock->step);

    book->excess = fmax(book->excess + book->rate, 0);
    book->worst = fmax(book->worst, book->excess);
    if (step < book->next_check || left == 0)
        return;
    find_jacobian(ode);
    book->rate = excess_rate(ode, clock->dt);
    if (fabs(book->rate) < 1e-8) /* which is as well as the squarings know it */
        book->rate = 0;

    /* A look costs about n^2 steps. Look more often near either end, and while errors grow. */
    double wait = fmin(1024 + 32.0 * ode->n * ode->n, fmin(step, left / 2));

    if (book->rate > 0)
        wait = fmin(wait, 0.5 / book->rate);
    book->next_check = step + wait;
    if (book->excess + book->rate * fmax(wait, 1) > 0.09 && book->rate > 0 && !book->stable_dt)
        book->stable_dt = stable_step(ode, clock);
}
