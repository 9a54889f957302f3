/* An elastic rod of linear elements, whose matrix is never assembled unless a scheme asks.
 *
 *   int E u'v' = -int g v,   with the element matrix  k [1 -1; -1 1],  k = int E/h^2
 *
 * The ends are held, so unknown i is node i + 1, and their values move to the right-hand side.
 */
#include "rod.h"

#include <cbone/forms/linear.h>
#include <cbone/kit/simd.h>
#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"n", CBONE_INTEGER, "100", "[2,7e8]", "the number of elements"},
    {"left", CBONE_REAL, "-0.3", NULL, "u(0)"},
    {"right", CBONE_REAL, "0.7", NULL, "u(1)"},
    {"load", CBONE_FORMULA, "12^3*x*cos(24*pi*x)", "x", "g"},
    {"modulus", CBONE_TEXT, "2.5,1,1.75,1.25,2.75,3.75,2.25,0.75,2,1", NULL,
     "E > 0: a formula in x, or its values on equal segments"},
    {0}};

static void element_matrix(const void *data, ptrdiff_t e, double *k)
{
    k[0] = k[3] = ((const Rod *)data)->stiffness[e];
    k[1] = k[2] = -k[0];
}

typedef struct {
    const double *k, *x;
    double *y;
} Product;

/* Each node feels the force k (u[e + 1] - u[e]) of the element on either side. */
CBONE_VECTORISED(add_forces, (const void *data, ptrdiff_t from, ptrdiff_t to, double *sums),
                 (data, from, to, sums))
{
    const Product p = *(const Product *)data;

    (void)sums;
#pragma omp simd
    for (ptrdiff_t i = from; i < to; i++)
        p.y[i] = p.k[i] * (p.x[i] - p.x[i - 1]) - p.k[i + 1] * (p.x[i + 1] - p.x[i]);
}

static void multiply(const void *data, const double *x, double *y)
{
    const Rod *rod = data;
    const double *k = rod->stiffness;
    const ptrdiff_t last = rod->n - 2;

    if (last == 0) {
        y[0] = (k[0] + k[1]) * x[0];
        return;
    }
    y[0] = k[0] * x[0] - k[1] * (x[1] - x[0]);
    cbone_slices(last - 1, 4.0 * last, add_forces, &(Product){k + 1, x + 1, y + 1}, NULL);
    y[last] = k[last] * (x[last] - x[last - 1]) + k[last + 1] * x[last];
}

static void setup(CboneRun *run)
{
    const Rod *rod = rod_new(run);
    const ptrdiff_t n = rod->n;
    CboneLinear *system = cbone_linear_new(run, n - 1);
    CboneElements *elements = CBONE_NEW(run, CboneElements, 1);
    int32_t *unknown = CBONE_NEW(run, int32_t, 2 * n);

    for (ptrdiff_t e = 0; e < n; e++) {
        unknown[2 * e] = (int32_t)e - 1;
        unknown[2 * e + 1] = e < n - 1 ? (int32_t)e : -1;
    }
    *elements = (CboneElements){
        .count = n, .size = 2, .unknown = unknown, .matrix = element_matrix, .data = rod};
    cbone_vector_scale(n - 1, system->b, -1, rod->load + 1);
    system->b[0] += rod->stiffness[0] * rod->left;
    system->b[n - 2] += rod->stiffness[n - 1] * rod->right;
    system->elements = elements;
    system->multiply = multiply;
    system->data = rod;
    system->definite = true;
    cbone_linear_pose(run, system);
}

static void measure(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);
    const Rod *rod = system->data;
    const ptrdiff_t n = rod->n;
    const CboneMesh mesh = cbone_mesh_even(0, 1, n, false);
    double *u = CBONE_NEW(run, double, n + 1);
    double energy = 0, error = rod->misfit, error_max = 0;

    u[0] = rod->left;
    memcpy(u + 1, system->x, sizeof(double) * system->n);
    u[n] = rod->right;
    for (ptrdiff_t e = 0; e < n; e++) {
        const double stretch = u[e + 1] - u[e], off = stretch - rod->stretch[e];

        energy += rod->stiffness[e] * stretch * stretch / 2;
        error += rod->stiffness[e] * off * off;
        error_max = fmax(error_max, fabs(u[e] - rod->exact[e]));
    }
    cbone_value(run, "error_energy", sqrt(rod->norm > 0 ? error / rod->norm : error));
    cbone_value(run, "error_max", isnan(error) ? NAN : error_max);
    cbone_value(run, "energy", energy + cbone_vector_dot(n + 1, rod->load, u));
    cbone_value(run, "nonzeros", 3.0 * (double)system->n - 2);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &mesh});
    cbone_field(run, (CboneField){.name = "u", .data = u});
    cbone_field(run, (CboneField){.name = "exact", .data = rod->exact, .reference = true});
    cbone_free(run, u);
}

CBONE_PROBLEM(.name = "rod", .summary = "An elastic rod of several materials, in linear elements",
              .equation = "(E(x) u')' = g(x) on (0, 1), u(0) = left, u(1) = right",
              .form = &cbone_linear, .parameters = parameters, .scheme = "pcg",
              .columns = "residual error_energy error_max setup_seconds solve_seconds memory",
              .refine = "n*2", .error = "error_energy", .exports = "mtx", .setup = setup,
              .measure = measure);
