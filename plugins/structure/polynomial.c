/* With the coefficients c, the corners have the values d = V c and the curvatures are Q(x, y) c. So
 * B = Q V^-1. The terms are taken in units of the side's length, and their derivatives are turned
 * to the facet's axes.
 */
#include "polynomial.h"

#include <math.h>

const Term twelve_terms[12] = {{.i = 0, .j = 0}, {.i = 1, .j = 0}, {.i = 0, .j = 1},
                               {.i = 2, .j = 0}, {.i = 1, .j = 1}, {.i = 0, .j = 2},
                               {.i = 3, .j = 0}, {.i = 2, .j = 1}, {.i = 1, .j = 2},
                               {.i = 0, .j = 3}, {.i = 3, .j = 1}, {.i = 1, .j = 3}};

typedef struct {
    const Term *terms;
    int n;
    double x0, y0, length, c, s; /* the side's start, length and direction */
    double inverse[12][12];      /* of V */
} Fit;

/* d[m][i] is derivative m of x^i. */
static void powers(double x, double d[3][5])
{
    d[0][0] = 1;
    d[1][0] = d[2][0] = 0;
    for (int i = 1; i < 5; i++) {
        d[0][i] = d[0][i - 1] * x;
        d[1][i] = i * d[0][i - 1];
        d[2][i] = i * d[1][i - 1];
    }
}

/* Each term's w, w_x, w_y, w_xx, w_yy and 2 w_xy at a place, with the side as the unit. */
static void evaluate(const Fit *fit, double x, double y, double rows[6][12])
{
    const double c = fit->c, s = fit->s;
    double X[3][5], Y[3][5];

    powers((c * (x - fit->x0) + s * (y - fit->y0)) / fit->length, X);
    powers((c * (y - fit->y0) - s * (x - fit->x0)) / fit->length, Y);
    for (int t = 0; t < fit->n; t++) {
        const Term term = fit->terms[t];
        double d[3][3]; /* d[m][n]: m times by the side's x, and n times by its y */

        for (int m = 0; m < 3; m++)
            for (int n = 0; m + n < 3; n++)
                d[m][n] = X[m][term.i] * Y[n][term.j] + term.mirrored * X[m][term.j] * Y[n][term.i];
        rows[0][t] = d[0][0];
        rows[1][t] = c * d[1][0] - s * d[0][1];
        rows[2][t] = s * d[1][0] + c * d[0][1];
        rows[3][t] = c * c * d[2][0] - 2 * c * s * d[1][1] + s * s * d[0][2];
        rows[4][t] = s * s * d[2][0] + 2 * c * s * d[1][1] + c * c * d[0][2];
        rows[5][t] = 2 * (c * s * (d[2][0] - d[0][2]) + (c * c - s * s) * d[1][1]);
    }
}

/* Gauss-Jordan with partial pivoting takes [V I] to [I V^-1]. Returns the least pivot, each over
 * the largest entry that its column had. */
static double invert(int n, double a[12][24])
{
    double least = 1, size[12] = {0};

    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            size[j] = fmax(size[j], fabs(a[i][j]));
    for (int k = 0; k < n; k++) {
        int best = k;

        for (int i = k + 1; i < n; i++)
            best = fabs(a[i][k]) > fabs(a[best][k]) ? i : best;
        const double pivot = a[best][k];

        if (pivot == 0)
            return 0;
        least = fmin(least, fabs(pivot) / size[k]);
        for (int j = 0; j < 24; j++) {
            const double scaled = a[best][j] / pivot;

            a[best][j] = a[k][j];
            a[k][j] = scaled;
        }
        for (int i = 0; i < n; i++) {
            const double factor = i == k ? 0 : a[i][k];

            for (int j = 0; j < 24; j++)
                a[i][j] -= factor * a[k][j];
        }
    }
    return least;
}

static bool make_fit(Polynomial p, const CboneFacet *f, Fit *fit)
{
    const int end = (p.side + 1) % f->corners;
    const double dx = f->x[end] - f->x[p.side], dy = f->y[end] - f->y[p.side], l = hypot(dx, dy);
    double a[12][24] = {{0}}, rows[6][12] = {{0}};

    *fit = (Fit){p.terms, 3 * f->corners, f->x[p.side], f->y[p.side], l, dx / l, dy / l, {{0}}};
    for (int i = 0; i < fit->n; i++) {
        if (i % 3 == 0)
            evaluate(fit, f->x[i / 3], f->y[i / 3], rows);
        for (int t = 0; t < fit->n; t++)
            a[i][t] = rows[i % 3][t];
        a[i][12 + i] = i % 3 ? l : 1;
    }
    const bool regular = invert(fit->n, a) > 1e-7;

    for (int t = 0; t < fit->n; t++)
        for (int j = 0; j < 12; j++)
            fit->inverse[t][j] = a[t][12 + j];
    return regular;
}

static void curvatures(const Fit *fit, double x, double y, CboneStrains B)
{
    double rows[6][12];

    evaluate(fit, x, y, rows);
    for (int r = 0; r < 3; r++)
        for (int t = 0; t < fit->n; t++) {
            const double q = rows[3 + r][t] / (fit->length * fit->length);

            for (int j = 0; j < 12; j++)
                B[r][j] += q * fit->inverse[t][j];
        }
}

bool polynomial_fits(Polynomial p, const CboneFacet *f)
{
    Fit fit;

    return make_fit(p, f, &fit);
}

/* The energy has degree 4, and 5 with the Jacobian, so 3 x 3 Gauss points are exact. A triangle is
 * a quadrilateral with two corners in one place. */
void polynomial_stiffness(Polynomial p, const CboneFacet *f, CboneStiffness k)
{
    const double place[3] = {-sqrt(0.6), 0, sqrt(0.6)}, weight[3] = {5.0 / 9, 8.0 / 9, 5.0 / 9};
    const double t = f->section->thickness;
    CboneFacet quad = *f;
    Fit fit;

    quad.x[3] = f->x[f->corners - 1];
    quad.y[3] = f->y[f->corners - 1];
    make_fit(p, f, &fit);
    for (int point = 0; point < 9; point++) {
        const CboneBilinear at = cbone_bilinear(&quad, place[point % 3], place[point / 3]);
        const double area = weight[point % 3] * weight[point / 3] * at.jacobian;
        CboneStrains B = {{0}};
        double x = 0, y = 0;

        for (int i = 0; i < 4; i++) {
            x += at.N[i] * quad.x[i];
            y += at.N[i] * quad.y[i];
        }
        curvatures(&fit, x, y, B);
        cbone_add_plane_stress(f, area * t * t * t / 12, B, k);
    }
}

void polynomial_strains(Polynomial p, const CboneFacet *f, CboneStrains at_corner[4])
{
    Fit fit;

    make_fit(p, f, &fit);
    for (int i = 0; i < f->corners; i++)
        curvatures(&fit, f->x[i], f->y[i], at_corner[i]);
}

void twelve_term_stiffness(const CboneFacet *f, CboneStiffness k)
{
    polynomial_stiffness((Polynomial){twelve_terms, 0}, f, k);
}

void twelve_term_strains(const CboneFacet *f, CboneStrains at_corner[4])
{
    polynomial_strains((Polynomial){twelve_terms, 0}, f, at_corner);
}

bool is_rectangle(const CboneFacet *f)
{
    for (int i = 0; i < 4; i++) {
        const double ax = f->x[(i + 1) % 4] - f->x[i], ay = f->y[(i + 1) % 4] - f->y[i];
        const double bx = f->x[(i + 3) % 4] - f->x[i], by = f->y[(i + 3) % 4] - f->y[i];

        if (fabs(ax * bx + ay * by) > 1e-4 * f->area) /* files round their coordinates */
            return false;
    }
    return true;
}
