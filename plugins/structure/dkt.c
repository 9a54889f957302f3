/* The discrete Kirchhoff triangle of Batoz, Bathe and Ho, for thin plates. Second order.
 *
 * The slope s = (sx, sy) is quadratic, through the corners and the middles of the sides. Along the
 * side e from corner i to j, w is cubic and the slope across it linear, which gives
 *
 *   s_middle = 3 e (wj - wi)/(2 e'e) + (I/2 - 3 e e'/(4 e'e)) (si + sj)
 *
 * The curvatures (sx_x, sy_y, sx_y + sy_x) are linear, so the three middles integrate the energy.
 */
#include <cbone/forms/structure.h>

/* Adds what a shape function with that gradient makes of the slope (sx, sy) of one unknown. */
static void add(CboneStrains B, int unknown, const double gradient[2], double sx, double sy)
{
    B[0][unknown] += gradient[0] * sx;
    B[1][unknown] += gradient[1] * sy;
    B[2][unknown] += gradient[1] * sx + gradient[0] * sy;
}

/* At the area coordinates z, whose gradients are g. */
static void curvatures(const CboneFacet *f, const double z[3], CboneStrains B)
{
    double g[3][2];

    for (int i = 0; i < 3; i++) {
        g[i][0] = (f->y[(i + 1) % 3] - f->y[(i + 2) % 3]) / (2 * f->area);
        g[i][1] = (f->x[(i + 2) % 3] - f->x[(i + 1) % 3]) / (2 * f->area);
    }
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        const double ex = f->x[j] - f->x[i], ey = f->y[j] - f->y[i], c = 0.75 / (ex * ex + ey * ey);
        const double corner[2] = {(4 * z[i] - 1) * g[i][0], (4 * z[i] - 1) * g[i][1]};
        const double middle[2] = {4 * (z[i] * g[j][0] + z[j] * g[i][0]),
                                  4 * (z[i] * g[j][1] + z[j] * g[i][1])};

        add(B, 3 * i + 1, corner, 1, 0);
        add(B, 3 * i + 2, corner, 0, 1);
        for (int end = 0; end < 2; end++) {
            const int w = 3 * (end ? j : i), sign = end ? 1 : -1;

            add(B, w, middle, sign * 2 * c * ex, sign * 2 * c * ey);
            add(B, w + 1, middle, 0.5 - c * ex * ex, -c * ex * ey);
            add(B, w + 2, middle, -c * ex * ey, 0.5 - c * ey * ey);
        }
    }
}

static void stiffness(const CboneFacet *f, CboneStiffness k)
{
    static const double middles[3][3] = {{0.5, 0.5, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}};
    const double t = f->section->thickness;

    for (int m = 0; m < 3; m++) {
        CboneStrains B = {{0}};

        curvatures(f, middles[m], B);
        cbone_add_plane_stress(f, f->area / 3 * t * t * t / 12, B, k);
    }
}

static void strains(const CboneFacet *f, CboneStrains at_corner[4])
{
    for (int i = 0; i < 3; i++)
        curvatures(f, (const double[]){i == 0, i == 1, i == 2}, at_corner[i]);
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement element = {
        .size = sizeof element, .corners = 3, .stiffness = stiffness, .strains = strains};

    return cbone_plate_discretize(run, &element);
}

CBONE_SCHEME(.name = "dkt", .summary = "Discrete Kirchhoff triangles: thin plates, on any mesh",
             .form = &cbone_structure, .handles = CBONE_PLATE, .order = 2, .discretize = discretize,
             .next = cbone_structure_next);
