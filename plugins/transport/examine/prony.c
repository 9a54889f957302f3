/* Prony's method. A sum of p powers obeys a[s+p] = c[0] a[s] + ... + c[p-1] a[s+p-1], and the
 * powers are the roots of z^p - c[p-1] z^(p-1) - ... - c[0]. The least p that fits is taken.
 */
#include "modes.h"

#include <math.h>

enum { MOST_SAMPLES = 32 };

static double complex dot(const double complex *x, const double complex *y, int n)
{
    double complex sum = 0;

    for (int i = 0; i < n; i++)
        sum += conj(x[i]) * y[i];
    return sum;
}

/* Least squares for c by modified Gram-Schmidt. Returns the misfit in units of the noise. */
static double fit_recurrence(const double complex *a, const double *noise, int count, int p,
                             double complex *c)
{
    double complex column[MOST_LEVELS + 1][MOST_SAMPLES], r[MOST_LEVELS][MOST_LEVELS + 1];
    const int rows = count - p;

    for (int k = 0; k <= p; k++)
        for (int s = 0; s < rows; s++)
            column[k][s] = a[s + k] / fmax(noise[s], noise[s + p]);
    for (int k = 0; k < p; k++) {
        const double square = creal(dot(column[k], column[k], rows));

        for (int m = k + 1; m <= p; m++) {
            r[k][m] = square > 0 ? dot(column[k], column[m], rows) / square : 0;
            for (int s = 0; s < rows; s++)
                column[m][s] -= r[k][m] * column[k][s];
        }
    }
    for (int k = p - 1; k >= 0; k--) {
        c[k] = r[k][p];
        for (int m = k + 1; m < p; m++)
            c[k] -= r[k][m] * c[m];
    }
    return sqrt(creal(dot(column[p], column[p], rows)) / rows);
}

/* All the roots at once, by Weierstrass's iteration. Returns the largest magnitude. */
static double find_roots(const double complex *c, int p, double complex *root)
{
    double largest = 0, moved = 1;

    for (int k = 0; k < p; k++)
        root[k] = k ? root[k - 1] * (0.4 + 0.9 * I) : 0.8 + 0.3 * I;
    for (int sweep = 0; sweep < 200 && moved > 1e-15; sweep++) {
        moved = 0;
        for (int k = 0; k < p; k++) {
            double complex value = 1, others = 1;

            for (int m = p - 1; m >= 0; m--) {
                value = value * root[k] - c[m];
                others *= m == k ? 1 : root[k] - root[m];
            }
            const double complex step = others != 0 ? value / others : 0;

            root[k] -= step;
            moved += fabs(creal(step)) + fabs(cimag(step));
        }
    }
    for (int k = 0; k < p; k++)
        largest = fmax(largest, cabs(root[k]));
    return largest;
}

/* How far the gain moves when the amplitudes are shaken by their noise. */
static double doubt_in(const double complex *a, const double *noise, int count, const Factors *fit,
                       double scale)
{
    double complex shaken[MOST_SAMPLES], c[MOST_LEVELS], root[MOST_LEVELS];
    double doubt = 0;

    for (int pattern = 1; pattern <= 3; pattern++) {
        for (int s = 0; s < count; s++)
            shaken[s] = a[s] + scale * noise[s] * cexp(I * 2.4 * pattern * (s * s + pattern));
        fit_recurrence(shaken, noise, count, fit->count, c);
        doubt += fabs(find_roots(c, fit->count, root) - fit->gain);
    }
    return doubt;
}

Factors fit_powers(const double complex *a, const double *noise, int count)
{
    /* The second allowance is for schemes that solve their systems only to a tolerance. */
    static const double allowances[] = {1, 1e7};
    double complex c[MOST_LEVELS];

    for (int pass = 0; pass < 2; pass++)
        for (int p = 0; p <= MOST_LEVELS && 2 * p < count; p++) {
            Factors fit = {.count = p};

            if (!(fit_recurrence(a, noise, count, p, c) <= allowances[pass]))
                continue;
            fit.gain = find_roots(c, p, fit.root);
            fit.doubt = doubt_in(a, noise, count, &fit, allowances[pass]);
            return fit;
        }
    return (Factors){.count = -1};
}
