#include <cbone/kit/quadrature.h>
#include <math.h>
#include <stddef.h>

typedef long double Wide; /* keeps 1 - x, and so the weights, accurate next to the ends */

/* The Jacobi polynomial P_n^(a,b) and its slope, by the three-term recurrence. n >= 1. */
static Wide jacobi(int n, Wide a, Wide b, Wide x, Wide *slope)
{
    Wide before = 1, p = (a - b + (a + b + 2) * x) / 2;
    Wide slope_before = 0;

    *slope = (a + b + 2) / 2;
    for (int k = 2; k <= n; k++) {
        const Wide s = 2 * k + a + b, scale = 1 / (2 * k * (k + a + b) * (s - 2));
        const Wide lead = scale * (s - 1) * s * (s - 2);
        const Wide factor = lead * x + scale * (s - 1) * (a * a - b * b);
        const Wide back = scale * 2 * (k + a - 1) * (k + b - 1) * s;
        const Wide next = factor * p - back * before;
        const Wide next_slope = lead * p + factor * *slope - back * slope_before;

        before = p;
        p = next;
        slope_before = *slope;
        *slope = next_slope;
    }
    return p;
}

/* Root i, by Newton's method with the roots before it divided out. */
static Wide jacobi_root(int n, Wide a, Wide b, const double *roots, int i)
{
    Wide x = -cos(M_PI * (i + 0.5) / n), slope, change = 1;

    if (i > 0)
        x = (x + roots[i - 1]) / 2;
    for (int tries = 0; tries < 200 && fabsl(change) > 1e-15; tries++) {
        const Wide p = jacobi(n, a, b, x, &slope);
        Wide found = 0;

        for (int j = 0; j < i; j++)
            found += 1 / (x - roots[j]);
        change = p / (slope - found * p);
        x -= change;
    }
    return x;
}

/* A Gauss-Jacobi rule whose weights are divided by (1-x)^right (1+x)^left. */
static void jacobi_rule(int n, Wide a, Wide b, int right, int left, double *x, double *w)
{
    if (n < 1)
        return;
    Wide scale = powl(2, a + b + 1) * tgammal(a + 2) * tgammal(b + 2) / tgammal(a + b + 2);

    for (int k = 2; k <= n; k++)
        scale *= (k + a) * (k + b) / (k * (k + a + b));
    for (int i = 0; i < n; i++) {
        const Wide root = a == b && 2 * i + 1 == n ? 0 : jacobi_root(n, a, b, x, i);
        Wide slope;

        jacobi(n, a, b, root, &slope);
        const double weight = (double)(scale / ((1 - root) * (1 + root) * slope * slope) /
                                       (right ? 1 - root : 1) / (left ? 1 + root : 1));
        int at = i;

        for (; at > 0 && x[at - 1] > root; at--) { /* large a or b can find them out of turn */
            x[at] = x[at - 1];
            if (w)
                w[at] = w[at - 1];
        }
        x[at] = (double)root;
        if (w)
            w[at] = weight;
    }
}

void cbone_gauss_jacobi(int n, double alpha, double beta, double *x, double *w)
{
    jacobi_rule(n, alpha, beta, 0, 0, x, w);
}

void cbone_gauss_legendre(int n, double *x, double *w)
{
    jacobi_rule(n, 0, 0, 0, 0, x, w);
}

void cbone_gauss_radau(int n, double *x, double *w)
{
    jacobi_rule(n - 1, 1, 0, 1, 0, x, w);
    x[n - 1] = 1;
    if (w)
        w[n - 1] = 2.0 / n / n;
}

void cbone_gauss_lobatto(int n, double *x, double *w)
{
    jacobi_rule(n - 2, 1, 1, 1, 1, x + 1, w ? w + 1 : NULL);
    x[0] = -1;
    x[n - 1] = 1;
    if (w)
        w[0] = w[n - 1] = 2.0 / n / (n - 1);
}

void cbone_rule_move(int n, double from, double to, double *x, double *w)
{
    for (int i = 0; i < n; i++) {
        x[i] = (from * (1 - x[i]) + to * (1 + x[i])) / 2;
        if (w)
            w[i] *= (to - from) / 2;
    }
}

void cbone_lagrange(int n, const double *nodes, double x, double *values)
{
    for (int j = 0; j < n; j++) {
        values[j] = 1;
        for (int k = 0; k < n; k++)
            if (k != j)
                values[j] *= (x - nodes[k]) / (nodes[j] - nodes[k]);
    }
}

void cbone_lagrange_slopes(int n, const double *nodes, double x, double *slopes)
{
    for (int j = 0; j < n; j++) {
        double value = 1;

        slopes[j] = 0;
        for (int k = 0; k < n; k++) /* the product rule, a factor at a time */
            if (k != j) {
                const double rate = 1 / (nodes[j] - nodes[k]), factor = (x - nodes[k]) * rate;

                slopes[j] = slopes[j] * factor + value * rate;
                value *= factor;
            }
    }
}

void cbone_lagrange_differentiation(int n, const double *nodes, double *d)
{
    for (int i = 0; i < n; i++) {
        double *row = d + (ptrdiff_t)i * n, others = 0;

        cbone_lagrange_slopes(n, nodes, nodes[i], row);
        for (int j = 0; j < n; j++)
            others += j == i ? 0 : row[j];
        row[i] = -others;
    }
}

/* The divided differences of f and of x f over all the nodes, with x from their middle. */
void cbone_lagrange_null_rules(int n, const double *nodes, double *first, double *second)
{
    double size[2] = {0};

    for (int j = 0; j < n; j++) {
        first[j] = 1;
        for (int k = 0; k < n; k++)
            if (k != j)
                first[j] /= nodes[j] - nodes[k];
        second[j] = first[j] * (2 * nodes[j] - nodes[0] - nodes[n - 1]);
        size[0] += fabs(first[j]);
        size[1] += fabs(second[j]);
    }
    for (int j = 0; j < n; j++) {
        first[j] /= size[0];
        second[j] /= size[1];
    }
}
