/* Legendre Galerkin spectral elements. For all v that vanish on the walls, and all q,
 *
 *   int nu grad u : grad v - int p div v = int f.v + int_interface g.v ds
 *   -int q div u + s int q = 0
 *
 * The nodes are Lobatto's, and their own rule does the integrals. It would divide by zero at a
 * pinched corner, so there Gauss's rule of n+2 points takes its place.
 */
#include "elements.h"

#include <cblas.h>
#include <cbone/kit/quadrature.h>
#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {SOLVER_PARAMETER, {0}};

static CboneStatus discretize(CboneRun *run)
{
    CboneStokes *flow = cbone_stokes_of(run);
    Basis *basis = cbone_state(run);
    const bool pinched = cbone_needs(run) & CBONE_STOKES_PINCHED;

    cbone_gauss_lobatto(flow->n + 1, flow->z, flow->weight);
    basis->q = flow->n + 1 + pinched;
    (pinched ? cbone_gauss_legendre : cbone_gauss_lobatto)(basis->q, basis->at, basis->weight);
    basis_complete(flow, basis);
    return CBONE_CONTINUE;
}

/* int f v + int g v ds, for component c */
static void write_load(const Basis *basis, const Element *element, int c, double *load)
{
    const int m = basis->m, q = basis->q;

    for (int g = 0; g < basis->points; g++)
        for (int j = 0; j < m; j++)
            for (int i = 0; i < m; i++)
                load[i + m * j] += element->measure[g] * element->force[c][g] *
                                   basis->value[g / q * m + j] * basis->value[g % q * m + i];
    for (int s = 0; s < 4; s++) {
        const Side *side = &element->side[s];

        for (int k = 0; k < q; k++)
            for (int i = 0; i < m; i++)
                load[cbone_stokes_side_node(m, s, i)] +=
                    basis->weight[k] * side->stretch[k] * side->g[c][k] * basis->value[k * m + i];
    }
}

static void write_equations(const Basis *basis, const Element *element, Equations *eq)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures, Q = basis->points;

    for (int c = 0; c < 2; c++) {
        for (ptrdiff_t g = 0; g < Q; g++) /* W d, with W the measure at each point */
            for (ptrdiff_t i = 0; i < M; i++)
                eq->work[g * M + i] = element->measure[g] * eq->d[c][g * M + i];
        /* viscous += nu d' W d;  divergence = -pressure' W d;  gradient = divergence' */
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, M, M, Q, element->viscosity, eq->d[c],
                    M, eq->work, M, 1, eq->viscous, M);
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, P, M, Q, -1, eq->pressure, P, eq->work,
                    M, 0, eq->divergence[c], M);
        for (ptrdiff_t i = 0; i < M; i++)
            for (ptrdiff_t k = 0; k < P; k++)
                eq->gradient[c][i * P + k] = eq->divergence[c][k * M + i];
        write_load(basis, element, c, eq->load[c]);
    }
    memcpy(eq->slack, eq->integral, P * sizeof(double));
}

static CboneStatus next(CboneRun *run)
{
    return elements_solve(run, cbone_state(run), write_equations);
}

CBONE_SCHEME(.name = "legendre", .summary = "Galerkin spectral elements on Legendre-Lobatto nodes",
             .form = &cbone_stokes, .parameters = parameters, .handles = CBONE_STOKES_PINCHED,
             .order = INFINITY, .state_size = sizeof(Basis), .discretize = discretize,
             .next = next);
