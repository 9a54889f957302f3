/* What the elements' formulas have in common. */
#include <cbone/forms/structure.h>

static const double corner_a[4] = {-1, 1, 1, -1}, corner_b[4] = {-1, -1, 1, 1};

void cbone_add_plane_stress(const CboneFacet *facet, double weight, CboneStrains B,
                            CboneStiffness k)
{
    const double nu = facet->section->poisson;
    const double scale = weight * facet->section->young / (1 - nu * nu);

    for (int i = 0; i < 3 * facet->corners; i++) {
        const double sx = scale * (B[0][i] + nu * B[1][i]), sy = scale * (nu * B[0][i] + B[1][i]);
        const double sxy = scale * (1 - nu) / 2 * B[2][i];

        for (int j = 0; j < 12; j++)
            k[i][j] += sx * B[0][j] + sy * B[1][j] + sxy * B[2][j];
    }
}

void cbone_add_square(double weight, const double b[12], CboneStiffness k)
{
    for (int i = 0; i < 12; i++)
        for (int j = 0; j < 12; j++)
            k[i][j] += weight * b[i] * b[j];
}

CboneBilinear cbone_bilinear(const CboneFacet *facet, double a, double b)
{
    CboneBilinear at = {.a = a, .b = b};

    for (int i = 0; i < 4; i++) {
        at.N[i] = (1 + corner_a[i] * a) * (1 + corner_b[i] * b) / 4;
        at.N_a[i] = corner_a[i] * (1 + corner_b[i] * b) / 4;
        at.N_b[i] = corner_b[i] * (1 + corner_a[i] * a) / 4;
        at.x_a += at.N_a[i] * facet->x[i];
        at.y_a += at.N_a[i] * facet->y[i];
        at.x_b += at.N_b[i] * facet->x[i];
        at.y_b += at.N_b[i] * facet->y[i];
    }
    at.jacobian = at.x_a * at.y_b - at.y_a * at.x_b;
    for (int i = 0; i < 4; i++) {
        at.N_x[i] = (at.y_b * at.N_a[i] - at.y_a * at.N_b[i]) / at.jacobian;
        at.N_y[i] = (at.x_a * at.N_b[i] - at.x_b * at.N_a[i]) / at.jacobian;
    }
    return at;
}

CboneBilinear cbone_bilinear_towards(const CboneFacet *facet, int corner, double reach)
{
    return cbone_bilinear(facet, reach * corner_a[corner], reach * corner_b[corner]);
}

void cbone_bilinear_strains(const CboneBilinear *at, int first, CboneStrains B)
{
    for (int i = 0; i < 4; i++) {
        const int p = 3 * i + first, q = p + 1;

        B[0][p] = B[2][q] = at->N_x[i];
        B[1][q] = B[2][p] = at->N_y[i];
    }
}
