/* Orthogonal least squares: from many candidate exponentials, take the one that lowers the residual
 * most, make the rest orthogonal to it (modified Gram-Schmidt), and repeat.
 *
 * A column is the real or the imaginary part of exp(-rate lag), and a right-hand side is the kernel
 * at a site. Rows are weighted by span/size, so the error stays small against the kernel's integral
 * so far. Each column taken adds a row that holds its amplitude down, as in Tikhonov's method:
 * amplitudes that cancel would magnify rounding.
 */
#include "exponentials.h"

#include <cbone/kit/simd.h>
#include <math.h>

static const double DAMPING = 3e-15;

typedef struct {
    ptrdiff_t rate;
    bool imaginary, taken;
    double length; /* before it was made 1 */
} Candidate;

typedef struct {
    ptrdiff_t rows, room, columns, sites;
    Candidate *candidate;
    double *a;  /* columns + sites, each of `room` numbers */
    double *r;  /* a row of the triangular factor for each column taken, over all of `a` */
    int *order; /* the columns taken */
    int most, taken;
} Pursuit;

CBONE_VECTORISED(dots, (ptrdiff_t n, const double *x, const double *y, double *out), (n, x, y, out))
{
    double xx = 0, xy = 0;

#pragma omp simd reduction(+ : xx, xy)
    for (ptrdiff_t i = 0; i < n; i++) {
        xx += x[i] * x[i];
        xy += x[i] * y[i];
    }
    out[0] = xx;
    out[1] = xy;
}

/* Takes from x its part along the unit vector q, and stores how much that was. */
CBONE_VECTORISED(project, (ptrdiff_t n, const double *q, double *x, double *part), (n, q, x, part))
{
    double sum = 0;

#pragma omp simd reduction(+ : sum)
    for (ptrdiff_t i = 0; i < n; i++)
        sum += q[i] * x[i];
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++)
        x[i] -= sum * q[i];
    *part = sum;
}

static void fill(Pursuit *p, const Samples *samples, const double complex *rates, double *weight)
{
    for (ptrdiff_t i = 0; i < p->rows; i++) {
        const double size = samples->size[i] + samples->size[p->rows - 1] / 100;

        weight[i] = size > 0 ? samples->span[i] / size : 0;
        for (ptrdiff_t site = 0; site < p->sites; site++)
            p->a[(p->columns + site) * p->room + i] = weight[i] * samples->k[site * p->rows + i];
    }
    for (ptrdiff_t j = 0; j < p->columns; j++) {
        Candidate *candidate = &p->candidate[j];
        double *a = p->a + j * p->room, square[2];

        for (ptrdiff_t i = 0; i < p->rows; i++) {
            const double complex w = -rates[candidate->rate] * samples->lag[i];

            if (creal(w) < -100)
                break;
            a[i] = weight[i] * exp(creal(w));
            if (cimag(w) != 0)
                a[i] *= candidate->imaginary ? -sin(cimag(w)) : cos(cimag(w));
        }
        dots(p->rows, a, a, square);
        candidate->length = sqrt(square[0]);
        candidate->taken = !isnormal(square[0]);
        for (ptrdiff_t i = 0; i < p->rows && !candidate->taken; i++)
            a[i] *= 1 / candidate->length;
    }
}

/* The residual whose sizes have the largest sum, which is stored. */
static const double *worst_residual(const Pursuit *p, double *size)
{
    const double *worst = p->a + p->columns * p->room;

    *size = 0;
    for (ptrdiff_t site = 0; site < p->sites; site++) {
        const double *b = p->a + (p->columns + site) * p->room;
        double sum = 0;

        for (ptrdiff_t i = 0; i < p->rows; i++)
            sum += fabs(b[i]);
        if (sum > *size) {
            *size = sum;
            worst = b;
        }
    }
    return worst;
}

/* Returns false if no column is left that helps. */
static bool take_best(Pursuit *p, const double *residual)
{
    const ptrdiff_t n = p->rows + p->taken + 1, all = p->columns + p->sites;
    double *r = p->r + p->taken * all, most = 0, length = 0, out[2];
    int best = -1;

    for (int j = 0; j < p->columns; j++) {
        if (p->candidate[j].taken)
            continue;
        dots(n, p->a + j * p->room, residual, out);
        const double square = out[0] + DAMPING * DAMPING;

        if (out[1] * out[1] > most * square) {
            most = out[1] * out[1] / square;
            length = sqrt(square);
            best = j;
        }
    }
    if (best < 0 || most < 1e-32)
        return false;
    double *q = p->a + best * p->room;

    q[n - 1] = DAMPING;
    for (ptrdiff_t i = 0; i < n; i++)
        q[i] *= 1 / length;
    r[best] = length;
    p->candidate[best].taken = true;
    p->order[p->taken++] = best;
    for (ptrdiff_t j = 0; j < all; j++)
        if (j >= p->columns || !p->candidate[j].taken)
            project(n, q, p->a + j * p->room, &r[j]);
    return true;
}

/* Solves the triangular system in place, and gathers the two parts of each rate. */
static Exponentials gather(CboneRun *run, const Pursuit *p, const double complex *rates)
{
    const ptrdiff_t all = p->columns + p->sites;
    Exponentials sum = {.rate = CBONE_NEW(run, double complex, (1 + p->sites) * p->taken)};

    sum.amplitude = sum.rate + p->taken;
    for (ptrdiff_t k = p->taken - 1; k >= 0; k--) {
        const Candidate *candidate = &p->candidate[p->order[k]];
        const double *r = p->r + k * all;
        double *x = p->r + k * all + p->columns;
        int m = 0;

        for (ptrdiff_t l = k + 1; l < p->taken; l++)
            for (ptrdiff_t site = 0; site < p->sites; site++)
                x[site] -= r[p->order[l]] * p->r[l * all + p->columns + site];
        while (m < sum.modes && sum.rate[m] != rates[candidate->rate])
            m++;
        if (m == sum.modes)
            sum.rate[sum.modes++] = rates[candidate->rate];
        for (ptrdiff_t site = 0; site < p->sites; site++) {
            x[site] /= r[p->order[k]];
            sum.amplitude[m * p->sites + site] +=
                x[site] / candidate->length * (candidate->imaginary ? I : 1);
        }
    }
    return sum;
}

Exponentials pick_exponentials(CboneRun *run, const Samples *samples, const double complex *rates,
                               ptrdiff_t count, double target)
{
    Pursuit p = {.rows = samples->count,
                 .sites = samples->sites,
                 .candidate = CBONE_NEW(run, Candidate, 2 * count)};
    double size;

    for (ptrdiff_t i = 0; i < count; i++)
        for (int part = 0; part < (cimag(rates[i]) != 0 ? 2 : 1); part++)
            p.candidate[p.columns++] = (Candidate){.rate = i, .imaginary = part};
    p.most = (int)fmin(fmin(MOST_MODES, (double)p.columns), (double)p.rows);
    p.room = (p.rows + p.most + 7) / 8 * 8;
    p.a = CBONE_NEW(run, double, (p.columns + p.sites + 1) * p.room);
    p.r = CBONE_NEW(run, double, (p.columns + p.sites) * p.most);
    p.order = CBONE_NEW(run, int, p.most);
    fill(&p, samples, rates, p.a + (p.columns + p.sites) * p.room);
    while (p.taken < p.most) {
        const double *residual = worst_residual(&p, &size);

        if (size <= target || !take_best(&p, residual))
            break;
        cbone_progress(run, -1);
    }
    const Exponentials sum = gather(run, &p, rates);

    cbone_free(run, p.candidate);
    cbone_free(run, p.a);
    cbone_free(run, p.r);
    cbone_free(run, p.order);
    return sum;
}
