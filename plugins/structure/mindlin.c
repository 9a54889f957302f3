/* Mindlin's quadrilateral with selective reduced integration. Second order.
 *
 * The shear grad w - s is taken at the centre only, since more points would lock a thin plate. The
 * price is two motions without energy besides the three rigid ones; one is a chequerboard in w.
 */
#include "thick.h"

static void stiffness(const CboneFacet *f, CboneStiffness k)
{
    const CboneBilinear centre = cbone_bilinear(f, 0, 0);
    double shear_x[12] = {0}, shear_y[12] = {0};

    for (int i = 0, w = 0; i < 4; i++, w += 3) {
        shear_x[w] = centre.N_x[i];
        shear_y[w] = centre.N_y[i];
        shear_x[w + 1] = shear_y[w + 2] = -centre.N[i];
    }
    cbone_add_square(f->area * shear_rigidity(f->section), shear_x, k);
    cbone_add_square(f->area * shear_rigidity(f->section), shear_y, k);
    add_bending(f, k);
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement element = {.size = sizeof element,
                                         .corners = 4,
                                         .stiffness = stiffness,
                                         .strains = corner_curvatures,
                                         .hourglass = true};

    return cbone_plate_discretize(run, &element);
}

CBONE_SCHEME(.name = "mindlin",
             .summary = "Bilinear Mindlin quadrilaterals, with the shear at the centre",
             .form = &cbone_structure, .handles = CBONE_PLATE, .order = 2, .discretize = discretize,
             .next = cbone_structure_next);
