/* The bilinear membrane, joined with a Mindlin plate into a flat shell. Second order.
 *
 * The membrane does not resist the drilling rotation r, so a flat patch would be singular. A weak
 * spring ties each corner's r to the centre's rotation, which leaves rigid motions free:
 *
 *   energy = (t/2) int e' C e + (G t/1000) (A/8) (the sum over the corners of (r - (v_x -
 * u_y)/2)^2)
 */
#include <cbone/forms/structure.h>

static void stiffness(const CboneFacet *f, CboneStiffness k)
{
    const CboneSection *s = f->section;
    const double spring = 1e-3 * s->young / (2 * (1 + s->poisson)) * s->thickness * f->area / 4;
    const CboneBilinear centre = cbone_bilinear(f, 0, 0);

    for (int corner = 0; corner < 4; corner++) {
        const CboneBilinear at = cbone_bilinear_towards(f, corner, CBONE_GAUSS_2);
        CboneStrains B = {{0}};
        double twist[12];

        cbone_bilinear_strains(&at, 0, B);
        cbone_add_plane_stress(f, at.jacobian * s->thickness, B, k);
        for (int i = 0, u = 0; i < 4; i++, u += 3) {
            twist[u] = centre.N_y[i] / 2;
            twist[u + 1] = -centre.N_x[i] / 2;
            twist[u + 2] = i == corner;
        }
        cbone_add_square(spring, twist, k);
    }
}

/* Only the centre is free of the false shear that comes with bending in the plane. */
static void strains(const CboneFacet *f, CboneStrains at_corner[4])
{
    const CboneBilinear centre = cbone_bilinear(f, 0, 0);

    for (int i = 0; i < 4; i++)
        cbone_bilinear_strains(&centre, 0, at_corner[i]);
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement membrane = {
        .size = sizeof membrane, .corners = 4, .stiffness = stiffness, .strains = strains};

    return cbone_shell_discretize(run, &membrane);
}

static const CboneParameter parameters[] = {
    {"bending", CBONE_NESTED, "mitc4", "structure", "the plate quadrilateral that bends"}, {0}};

CBONE_SCHEME(.name = "flat-quad",
             .summary = "Flat quadrilaterals: a bilinear membrane, and Mindlin bending",
             .form = &cbone_structure, .parameters = parameters, .handles = CBONE_SHELL, .order = 2,
             .discretize = discretize, .next = cbone_structure_next);
