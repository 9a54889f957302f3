/* Bathe and Dvorkin's MITC4 quadrilateral, for thick and thin plates. Second order.
 *
 * The shears along the element's own coordinates, ca = w_a - s.x_a and cb = w_b - s.x_b, are tied
 * to their values at the middles of the sides. It neither locks nor has spurious motions.
 *
 *   ca = (1 - b)/2 ca(0,-1) + (1 + b)/2 ca(0,1)        cb = (1 - a)/2 cb(-1,0) + (1 + a)/2 cb(1,0)
 *   grad w - s = J^-1 (ca, cb)
 */
#include "thick.h"

/* c += share (dw - s.(dx, dy)) at a tying point, where dN differentiates along the side. */
static void tie(double c[12], double share, const double N[4], const double dN[4], double dx,
                double dy)
{
    for (int i = 0, w = 0; i < 4; i++, w += 3) {
        c[w] += share * dN[i];
        c[w + 1] -= share * N[i] * dx;
        c[w + 2] -= share * N[i] * dy;
    }
}

static void stiffness(const CboneFacet *f, CboneStiffness k)
{
    const CboneBilinear for_a[2] = {cbone_bilinear(f, 0, -1), cbone_bilinear(f, 0, 1)};
    const CboneBilinear for_b[2] = {cbone_bilinear(f, -1, 0), cbone_bilinear(f, 1, 0)};

    for (int point = 0; point < 4; point++) {
        const CboneBilinear at = cbone_bilinear_towards(f, point, CBONE_GAUSS_2);
        double ca[12] = {0}, cb[12] = {0}, shear_x[12], shear_y[12];

        for (int side = 0; side < 2; side++) {
            const CboneBilinear *p = &for_a[side], *q = &for_b[side];

            tie(ca, (1 + p->b * at.b) / 2, p->N, p->N_a, p->x_a, p->y_a);
            tie(cb, (1 + q->a * at.a) / 2, q->N, q->N_b, q->x_b, q->y_b);
        }
        for (int j = 0; j < 12; j++) {
            shear_x[j] = (at.y_b * ca[j] - at.y_a * cb[j]) / at.jacobian;
            shear_y[j] = (at.x_a * cb[j] - at.x_b * ca[j]) / at.jacobian;
        }
        cbone_add_square(at.jacobian * shear_rigidity(f->section), shear_x, k);
        cbone_add_square(at.jacobian * shear_rigidity(f->section), shear_y, k);
    }
    add_bending(f, k);
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement element = {
        .size = sizeof element, .corners = 4, .stiffness = stiffness, .strains = corner_curvatures};

    return cbone_plate_discretize(run, &element);
}

CBONE_SCHEME(.name = "mitc4", .summary = "Mindlin quadrilaterals with tied shear: thick or thin",
             .form = &cbone_structure, .handles = CBONE_PLATE, .order = 2, .discretize = discretize,
             .next = cbone_structure_next);
