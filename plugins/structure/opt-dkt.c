/* Felippa's optimal membrane triangle, joined with DKT into a flat shell. Second order.
 *
 * The corners' rotations r bend the sides, so the drilling rotation has a stiffness of its own, and
 * a rectangle of two elements is exact in pure bending. A mean strain B0 passes the patch test, and
 * a linear one with no mean carries what the corners turn beyond the triangle's own rotation:
 *
 *   k = A t B0' C B0 + (3/4) b0 A t (the sum over the sides' middles of Bh' C Bh)
 *   Bh(z) = T (z1 Q1 + z2 Q2 + z3 Q3) H        b0 = max((1 - 4 nu^2)/2, 0.01)
 *
 * H gives those extra rotations, Q the stretches of the sides, and T the strains that have them.
 */
#include <cbone/forms/structure.h>
#include <math.h>

#define ALPHA 1.5 /* how far the rotations bend a side */

static void mean_strains(const CboneFacet *f, CboneStrains B)
{
    const double *x = f->x, *y = f->y, scale = 1 / (2 * f->area);

    for (int i = 0, u = 0; i < 3; i++, u += 3) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const double xki = x[k] - x[i], xij = x[i] - x[j], yik = y[i] - y[k], yji = y[j] - y[i];

        B[0][u] = B[2][u + 1] = scale * (y[j] - y[k]);
        B[1][u + 1] = B[2][u] = scale * (x[k] - x[j]);
        B[0][u + 2] = ALPHA / 6 * B[0][u] * (yik - yji);
        B[1][u + 2] = ALPHA / 6 * B[2][u] * (xki - xij);
        B[2][u + 2] = ALPHA / 3 * scale * (xki * yik - xij * yji);
    }
}

/* At the middle of side m. Q_c = (2 A/3) diag(1/L^2) N_c, and each N_c is N_1 with its rows and
 * columns moved on by one. The strain that stretches only the side i->j is -L^2 sym(gi gj'), where
 * g are the gradients of the area coordinates, so L^2 cancels. */
static void higher_strains(const CboneFacet *f, CboneStrains B0, int m, CboneStrains B)
{
    static const double N1[3][3] = {{1, 2, 1}, {0, 1, -1}, {-1, -1, -2}};

    for (int side = 0; side < 3; side++) {
        const int i = 3 * side, j = 3 * ((side + 1) % 3);
        const double T[3] = {-B0[0][i] * B0[0][j], -B0[2][i] * B0[2][j],
                             -B0[0][i] * B0[2][j] - B0[2][i] * B0[0][j]};

        for (int corner = 0; corner < 3; corner++) {
            const double N = (N1[(side + 3 - m) % 3][(corner + 3 - m) % 3] +
                              N1[(side + 2 - m) % 3][(corner + 2 - m) % 3]) /
                             2;

            for (int row = 0; row < 3; row++) {
                const double strain = T[row] * 2 * f->area / 3 * N;

                B[row][3 * corner + 2] += strain;
                for (int u = 0; u < 9; u += 3) { /* less (v_x - u_y)/2 */
                    B[row][u] += strain * B0[2][u] / 2;
                    B[row][u + 1] -= strain * B0[0][u] / 2;
                }
            }
        }
    }
}

static void stiffness(const CboneFacet *f, CboneStiffness k)
{
    const double nu = f->section->poisson, volume = f->area * f->section->thickness;
    CboneStrains B0 = {{0}};

    mean_strains(f, B0);
    cbone_add_plane_stress(f, volume, B0, k);
    for (int m = 0; m < 3; m++) {
        CboneStrains Bh = {{0}};

        higher_strains(f, B0, m, Bh);
        cbone_add_plane_stress(f, 0.75 * fmax((1 - 4 * nu * nu) / 2, 0.01) * volume, Bh, k);
    }
}

static void strains(const CboneFacet *f, CboneStrains at_corner[4])
{
    for (int i = 0; i < 3; i++)
        mean_strains(f, at_corner[i]);
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement membrane = {.size = sizeof membrane,
                                          .corners = 3,
                                          .stiffness = stiffness,
                                          .strains = strains,
                                          .edge_moment = ALPHA / 12};

    return cbone_shell_discretize(run, &membrane);
}

static const CboneParameter parameters[] = {
    {"bending", CBONE_NESTED, "dkt", "structure", "the plate triangle that bends"}, {0}};

CBONE_SCHEME(.name = "opt-dkt", .summary = "Flat triangles: the optimal membrane, and DKT bending",
             .form = &cbone_structure, .parameters = parameters, .handles = CBONE_SHELL, .order = 2,
             .discretize = discretize, .next = cbone_structure_next);
