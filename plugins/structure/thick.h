/* What the two Mindlin quadrilaterals share. The deflection w and the slope s are bilinear and
 * independent, and the energy per area is half of
 *
 *   (t^3/12) c' C c + (5/6) G t |grad w - s|^2        c = (sx_x, sy_y, sx_y + sy_x)
 */
#ifndef STRUCTURE_THICK_H
#define STRUCTURE_THICK_H

#include <cbone/forms/structure.h>

static inline double shear_rigidity(const CboneSection *section)
{
    return 5.0 / 6 * section->young / (2 * (1 + section->poisson)) * section->thickness;
}

/* The first term, by 2 x 2 Gauss points. */
static inline void add_bending(const CboneFacet *f, CboneStiffness k)
{
    const double t = f->section->thickness;

    for (int i = 0; i < 4; i++) {
        const CboneBilinear at = cbone_bilinear_towards(f, i, CBONE_GAUSS_2);
        CboneStrains B = {{0}};

        cbone_bilinear_strains(&at, 1, B);
        cbone_add_plane_stress(f, at.jacobian * t * t * t / 12, B, k);
    }
}

static inline void corner_curvatures(const CboneFacet *f, CboneStrains at_corner[4])
{
    for (int i = 0; i < 4; i++) {
        const CboneBilinear at = cbone_bilinear_towards(f, i, 1);

        cbone_bilinear_strains(&at, 1, at_corner[i]);
    }
}

#endif
