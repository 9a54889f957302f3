/* Daubechies' filters, and connection coefficients as the solutions of small linear systems. */
#include "daubechies.h"

#include <math.h>
#include <stdlib.h>

/* The roots of P(y) = sum_(k<M) binomial(M - 1 + k, k) y^k, by the iteration of Weierstrass. */
static void find_roots(int moments, double complex *y)
{
    const int degree = moments - 1;
    double p[MOST_MOMENTS] = {1};

    for (int k = 1; k <= degree; k++) {
        p[k] = p[k - 1] * (degree + k) / k;
        y[k - 1] = cpow(0.2 + 0.45 * I, k);
    }
    for (int sweep = 0; sweep < 60; sweep++)
        for (int i = 0; i < degree; i++) {
            double complex value = p[degree], others = p[degree];

            for (int k = degree - 1; k >= 0; k--) {
                value = value * y[i] + p[k];
                others *= k == i ? 1 : y[i] - y[k];
            }
            y[i] -= value / others;
        }
}

/* sum a[k] z^k has M roots at -1, and for each root of P the one with z + 1/z = 2 - 4y, |z| > 1. */
const Daubechies *daubechies_new(CboneRun *run, int moments)
{
    Daubechies *phi = CBONE_NEW(run, Daubechies, 1);
    double complex y[MOST_MOMENTS], a[2 * MOST_MOMENTS] = {2};

    if (moments < 2 || moments > MOST_MOMENTS)
        cbone_decline(run, "a scaling function needs 2 to %d moments", MOST_MOMENTS);
    find_roots(moments, y);
    for (int i = 0; i < 2 * moments - 1; i++) {
        const double complex mean = i < moments - 1 ? 1 - 2 * y[i] : -1;
        const double complex either = mean + csqrt(mean * mean - 1);
        const double complex root = cabs(either) >= 1 ? either : 1 / either;

        for (int k = i + 1; k >= 0; k--) /* times (z - root)/(1 - root) */
            a[k] = ((k > 0 ? a[k - 1] : 0) - root * a[k]) / (1 - root);
    }
    phi->moments = moments;
    phi->reach = 2 * moments - 2;
    for (int k = 0; k < 2 * moments; k++)
        phi->a[k] = creal(a[k]);
    return phi;
}

/* Each halving of theta gives a factor sum a[k] exp(-i k theta)/2. What is left at last is a shift
 * by the centre of phi, to third order. */
double complex daubechies_transform(const Daubechies *phi, double theta)
{
    double complex product = 1;
    double centre = 0;

    while (fabs(theta) > 1e-5) {
        const double complex z = cexp(-I * (theta /= 2));
        double complex factor = 0;

        for (int k = 2 * phi->moments - 1; k >= 0; k--)
            factor = factor * z + phi->a[k] / 2;
        product *= factor;
    }
    for (int k = 0; k < 2 * phi->moments; k++)
        centre += k * phi->a[k] / 2;
    return product * cexp(-I * centre * theta);
}

/* More equations than unknowns, which all hold. Each row ends with its right-hand side. */
typedef struct {
    ptrdiff_t rows, unknowns;
    double *entries;
} System;

static System system_new(CboneRun *run, ptrdiff_t rows, ptrdiff_t unknowns)
{
    return (System){rows, unknowns, cbone_alloc(run, rows * (unknowns + 1), sizeof(double))};
}

static double *row_of(System system, ptrdiff_t i)
{
    return system.entries + i * (system.unknowns + 1);
}

/* Elimination with pivoting, which leaves the spare equations as 0 = 0. Frees the system. */
static double *solve(CboneRun *run, System system)
{
    const ptrdiff_t n = system.unknowns;
    double *x = CBONE_NEW(run, double, n);

    for (ptrdiff_t k = 0; k < n; k++) {
        double *pivot = row_of(system, k), *best = pivot;

        for (ptrdiff_t i = k; i < system.rows; i++)
            best = fabs(row_of(system, i)[k]) > fabs(best[k]) ? row_of(system, i) : best;
        for (ptrdiff_t j = k; j <= n; j++) {
            const double displaced = pivot[j];

            pivot[j] = best[j];
            best[j] = displaced;
        }
        for (ptrdiff_t i = k + 1; i < system.rows; i++) {
            double *row = row_of(system, i);
            const double factor = row[k] / pivot[k];

            for (ptrdiff_t j = k; j <= n; j++)
                row[j] -= factor * pivot[j];
        }
    }
    for (ptrdiff_t k = n - 1; k >= 0; k--) {
        const double *row = row_of(system, k);

        x[k] = row[n];
        for (ptrdiff_t j = k + 1; j < n; j++)
            x[k] -= row[j] * x[j];
        x[k] /= row[k];
    }
    cbone_free(run, system.entries);
    return x;
}

/* G[l] = 2^(d-1) sum a[i] a[j] G[2l + j - i], and exactness on x^d gives sum l^d G[l] = d!. */
double *daubechies_pairs(CboneRun *run, const Daubechies *phi, int d)
{
    const int reach = phi->reach, width = 2 * reach + 1, taps = 2 * phi->moments;
    const System system = system_new(run, width + 1, width);

    for (int l = -reach; l <= reach; l++) {
        double *row = row_of(system, reach + l) + reach;

        row[l] = -1;
        for (int i = 0; i < taps; i++)
            for (int j = 0; j < taps; j++)
                if (abs(2 * l + j - i) <= reach)
                    row[2 * l + j - i] += ldexp(phi->a[i] * phi->a[j], d - 1);
        row_of(system, width)[reach + l] = pow(l, d);
    }
    row_of(system, width)[width] = tgamma(d + 1);
    return solve(run, system);
}

/* T[l][m] = sum a[i] a[j] a[k] T[2l + j - i][2m + k - i]. The shifts of phi add up to 1, so a sum
 * of T over either index is -G of the other, for d = 1. */
double *daubechies_triples(CboneRun *run, const Daubechies *phi)
{
    const int reach = phi->reach, taps = 2 * phi->moments;
    const ptrdiff_t width = 2 * reach + 1, unknowns = width * width;
    const System system = system_new(run, unknowns + 2 * width, unknowns);
    double *pairs = daubechies_pairs(run, phi, 1);

    for (ptrdiff_t at = 0; at < unknowns; at++) {
        const int l = (int)(at / width) - reach, m = (int)(at % width) - reach;
        double *row = row_of(system, at);
        double *over_m = row_of(system, unknowns + reach + l);
        double *over_l = row_of(system, unknowns + width + reach + m);

        row[at] = -1;
        for (int i = 0; i < taps; i++)
            for (int j = 0; j < taps; j++)
                for (int k = 0; k < taps; k++) {
                    const int p = 2 * l + j - i, q = 2 * m + k - i;

                    if (abs(p) <= reach && abs(q) <= reach && abs(p - q) <= reach)
                        row[(reach + p) * width + reach + q] += phi->a[i] * phi->a[j] * phi->a[k];
                }
        over_m[at] = over_l[at] = 1;
        over_m[unknowns] = -pairs[reach + l];
        over_l[unknowns] = -pairs[reach + m];
    }
    cbone_free(run, pairs);
    return solve(run, system);
}
