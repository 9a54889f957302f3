/* Sampling a patch. Its geometry is the degree-n interpolant of its map, so with
 * J = x_a y_b - x_b y_a,
 *
 *   grad a = (y_b, -x_b)/J        grad b = (-y_a, x_a)/J
 */
#include "elements.h"

#include <cbone/kit/quadrature.h>
#include <math.h>

void basis_complete(const CboneStokes *flow, Basis *basis)
{
    const int m = basis->m = flow->n + 1;

    basis->nodes = m * m;
    basis->pressures = (m - 2) * (m - 2);
    basis->points = basis->q * basis->q;
    for (ptrdiff_t k = 0; k < basis->q; k++) {
        cbone_lagrange(m, flow->z, basis->at[k], basis->value + k * m);
        cbone_lagrange_slopes(m, flow->z, basis->at[k], basis->slope + k * m);
        cbone_lagrange(m - 2, flow->z + 1, basis->at[k], basis->pressure + k * (m - 2));
    }
    if (basis->q == m) /* the points are the nodes */
        cbone_lagrange_differentiation(m, flow->z, basis->slope);
}

static void sample_side(const CboneStokes *flow, const Basis *basis, const CboneStokesPatch *patch,
                        int s, Side *side)
{
    const int m = basis->m;
    const bool loaded =
        patch->side[s] == CBONE_STOKES_INTERFACE && patch->fluid == CBONE_STOKES_PLUS;
    double d[MOST_POINTS * MOST_POINTS], r[2][MOST_POINTS], tangent[2][MOST_POINTS] = {0};

    cbone_lagrange_differentiation(m, flow->z, d);
    for (int i = 0; i < m; i++) {
        r[0][i] = patch->x[cbone_stokes_side_node(m, s, i)];
        r[1][i] = patch->y[cbone_stokes_side_node(m, s, i)];
        for (int j = 0; j < m; j++)
            for (int c = 0; c < 2; c++)
                tangent[c][j] += d[j * m + i] * r[c][i];
    }
    for (int k = 0; k < basis->q; k++) {
        double at[2] = {0}, t[2] = {0}, bend[2] = {0};

        for (int c = 0; c < 2; c++)
            for (int i = 0; i < m; i++) {
                at[c] += basis->value[k * m + i] * r[c][i];
                t[c] += basis->slope[k * m + i] * r[c][i];
                bend[c] += basis->slope[k * m + i] * tangent[c][i];
            }
        const double stretch = side->stretch[k] = hypot(t[0], t[1]);
        const double curvature = (t[0] * bend[1] - t[1] * bend[0]) / pow(stretch, 3);

        side->normal[0][k] = t[1] / stretch;
        side->normal[1][k] = -t[0] / stretch;
        for (int c = 0; c < 2 && loaded; c++)
            side->g[c][k] = CBONE_EVAL(flow->traction[c], at[0], at[1], side->normal[0][k],
                                       side->normal[1][k], curvature);
    }
}

static double *sampled(CboneRun *run, const Basis *basis, const double *along_a,
                       const double *along_b, const double *f)
{
    double *out = CBONE_NEW(run, double, basis->points);

    cbone_stokes_sample(basis->m, basis->q, along_a, along_b, f, out);
    return out;
}

void element_sample(CboneRun *run, const Basis *basis, CboneStokesPatch *patch, Element *element)
{
    const CboneStokes *flow = cbone_stokes_of(run);
    const double *value = basis->value, *slope = basis->slope;

    cbone_stokes_place(flow, patch, basis->m, flow->z, patch->x, patch->y);
    const double *x = sampled(run, basis, value, value, patch->x);
    const double *y = sampled(run, basis, value, value, patch->y);
    double *xa = sampled(run, basis, slope, value, patch->x);
    double *xb = sampled(run, basis, value, slope, patch->x);
    double *ya = sampled(run, basis, slope, value, patch->y);
    double *yb = sampled(run, basis, value, slope, patch->y);

    *element = (Element){
        .patch = patch,
        .viscosity = flow->viscosity[patch->fluid],
        .da = {yb, xb},
        .db = {ya, xa},
        .measure = CBONE_NEW(run, double, basis->points),
        .force = {CBONE_NEW(run, double, basis->points), CBONE_NEW(run, double, basis->points)}};
    for (int g = 0; g < basis->points; g++) {
        const double J = xa[g] * yb[g] - xb[g] * ya[g];

        if (!(J > 0))
            cbone_decline(run, "at n=%d a patch folds over near (%.3g, %.3g); raise n", flow->n,
                          x[g], y[g]);
        yb[g] /= J;
        xb[g] /= -J;
        ya[g] /= -J;
        xa[g] /= J;
        element->measure[g] = J * basis->weight[g % basis->q] * basis->weight[g / basis->q];
        element->area += element->measure[g];
        for (int c = 0; c < 2; c++)
            element->force[c][g] = CBONE_EVAL(flow->force[patch->fluid][c], x[g], y[g]);
    }
    for (int s = 0; s < 4; s++)
        sample_side(flow, basis, patch, s, &element->side[s]);
}

void element_functions(const Basis *basis, const Element *element, Equations *equations)
{
    const ptrdiff_t m = basis->m, inner = m - 2;

    for (ptrdiff_t g = 0; g < basis->points; g++) {
        const ptrdiff_t k = g % basis->q, l = g / basis->q;
        double *pressure = equations->pressure + g * basis->pressures;

        for (int c = 0; c < 2; c++) {
            double *row = equations->d[c] + g * basis->nodes;

            for (ptrdiff_t j = 0; j < m; j++) {
                const double by_a = element->da[c][g] * basis->value[l * m + j];
                const double by_b = element->db[c][g] * basis->slope[l * m + j];

                for (ptrdiff_t i = 0; i < m; i++)
                    row[i + m * j] =
                        by_a * basis->slope[k * m + i] + by_b * basis->value[k * m + i];
            }
        }
        for (ptrdiff_t j = 0; j < inner; j++)
            for (ptrdiff_t i = 0; i < inner; i++)
                pressure[i + inner * j] =
                    basis->pressure[k * inner + i] * basis->pressure[l * inner + j];
        for (int i = 0; i < basis->pressures; i++)
            equations->integral[i] += element->measure[g] * pressure[i];
    }
}
