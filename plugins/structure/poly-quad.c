/* The rectangle's polynomial on any quadrilateral, for thin plates. Second order on rectangles.
 *
 *   w = a full cubic + x^3 y + x y^3        with x along the first side
 *
 * On other shapes w itself jumps between neighbours, and the patch test fails by a few per cent.
 */
#include "polynomial.h"

static CboneObjection examine(const CboneFacet *f, const CboneFacet *first)
{
    (void)first;
    if (is_rectangle(f))
        return (CboneObjection){0};
    if (!polynomial_fits((Polynomial){twelve_terms, 0}, f))
        return (CboneObjection){.refusal = "has a shape that makes the polynomial singular; use "
                                           "dkt or mitc4"};
    return (CboneObjection){.doubt = "is not a rectangle: on distorted cells this element fails "
                                     "the patch test, and may converge to a wrong answer; use dkt "
                                     "or mitc4"};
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

CBONE_SCHEME(.name = "poly-quad",
             .summary = "The rectangle's polynomial on any quadrilateral; unsafe if distorted",
             .form = &cbone_structure, .handles = CBONE_PLATE, .order = 2, .discretize = discretize,
             .next = cbone_structure_next);
