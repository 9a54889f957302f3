/* The rectangle of Adini, Clough and Melosh, for thin plates. Second order.
 *
 *   w = a full cubic + x^3 y + x y^3        with x along a side
 *
 * The slope across a side jumps between neighbours, but on rectangles the patch test holds.
 */
#include "polynomial.h"

static CboneObjection examine(const CboneFacet *f, const CboneFacet *first)
{
    (void)first;
    return (CboneObjection){.refusal =
                                is_rectangle(f) ? NULL : "is not a rectangle; use dkt or mitc4"};
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement element = {.size = sizeof element,
                                         .corners = 4,
                                         .stiffness = twelve_term_stiffness,
                                         .strains = twelve_term_strains,
                                         .examine = examine};

    return cbone_plate_discretize(run, &element);
}

CBONE_SCHEME(.name = "rectangle", .summary = "Thin rectangles with a twelve-term polynomial",
             .form = &cbone_structure, .handles = CBONE_PLATE, .order = 2, .discretize = discretize,
             .next = cbone_structure_next);
