/* Collocation on the nodes z_i = -cos(pi i/n).
 *
 *   -nu Lap u + grad p = f,  div u + s = 0      at the inner nodes of a patch
 *   sum (nu du/dn - p n) = g                    at a node on its sides
 *
 * The sum is over all the sides of all the patches that meet at the node, each with its outward
 * normal and its own pressure, extrapolated. On a seam within one fluid g is 0.
 */
#include "elements.h"

#include <cblas.h>
#include <cbone/kit/quadrature.h>
#include <math.h>
#include <string.h>

enum { CHEBYSHEV, LEGENDRE };

static const CboneParameter parameters[] = {
    {"nodes", CBONE_CHOICE, "chebyshev", "chebyshev|legendre", "whose Lobatto nodes to use"},
    SOLVER_PARAMETER,
    {0}};

/* The integral of each node's function: on Chebyshev's nodes, Clenshaw and Curtis's weights. */
static void integrate_basis(int m, const double *z, double *integral)
{
    double at[MOST_POINTS], weight[MOST_POINTS], value[MOST_POINTS];

    cbone_gauss_legendre(m, at, weight);
    for (int k = 0; k < m; k++) {
        cbone_lagrange(m, z, at[k], value);
        for (int i = 0; i < m; i++)
            integral[i] += weight[k] * value[i];
    }
}

static CboneStatus discretize(CboneRun *run)
{
    CboneStokes *flow = cbone_stokes_of(run);
    Basis *basis = cbone_state(run);
    const int n = flow->n;

    for (int i = 0; i <= n; i++) {
        flow->z[i] = sin(M_PI * (2 * i - n) / (2 * n));
        flow->weight[i] = M_PI / n / (i == 0 || i == n ? 2 : 1);
    }
    if (cbone_choice(run, "nodes") == LEGENDRE)
        cbone_gauss_lobatto(n + 1, flow->z, flow->weight);
    basis->q = n + 1;
    memcpy(basis->at, flow->z, basis->q * sizeof(double));
    integrate_basis(basis->q, basis->at, basis->weight);
    basis_complete(flow, basis);
    return CBONE_CONTINUE;
}

/* Replaces the rows of the nodes on the sides. */
static void write_fluxes(const Basis *basis, const Element *element, Equations *eq)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures;

    for (int s = 0; s < 4; s++)
        for (int k = 0; k < basis->m; k++) {
            const ptrdiff_t i = cbone_stokes_side_node(basis->m, s, k);

            memset(eq->viscous + i * M, 0, M * sizeof(double));
            for (int c = 0; c < 2; c++) {
                memset(eq->gradient[c] + i * P, 0, P * sizeof(double));
                eq->load[c][i] = 0;
            }
        }
    for (int s = 0; s < 4; s++)
        for (int k = 0; k < basis->m; k++)
            for (int c = 0; c < 2; c++) {
                const ptrdiff_t i = cbone_stokes_side_node(basis->m, s, k);
                const double n = element->side[s].normal[c][k];

                cblas_daxpy(M, element->viscosity * n, eq->d[c] + i * M, 1, eq->viscous + i * M, 1);
                cblas_daxpy(P, -n, eq->pressure + i * P, 1, eq->gradient[c] + i * P, 1);
                eq->load[c][i] += element->side[s].g[c][k];
            }
}

static void write_equations(const Basis *basis, const Element *element, Equations *eq)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures, m = basis->m;

    for (int c = 0; c < 2; c++) {
        /* viscous -= nu d d;  gradient = d pressure */
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, M, M, M, -element->viscosity,
                    eq->d[c], M, eq->d[c], M, 1, eq->viscous, M);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, M, P, M, 1, eq->d[c], M,
                    eq->pressure, P, 0, eq->gradient[c], P);
        memcpy(eq->load[c], element->force[c], M * sizeof(double));
        for (ptrdiff_t k = 0; k < P; k++) {
            const ptrdiff_t node = 1 + k % (m - 2) + m * (1 + k / (m - 2));

            memcpy(eq->divergence[c] + k * M, eq->d[c] + node * M, M * sizeof(double));
            eq->slack[k] = 1;
        }
    }
    write_fluxes(basis, element, eq);
}

static CboneStatus next(CboneRun *run)
{
    return elements_solve(run, cbone_state(run), write_equations);
}

CBONE_SCHEME(.name = "chebyshev", .summary = "Collocation on Chebyshev-Lobatto nodes",
             .form = &cbone_stokes, .parameters = parameters, .order = INFINITY,
             .state_size = sizeof(Basis), .discretize = discretize, .next = next);
