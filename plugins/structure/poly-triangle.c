/* Tocher's triangle, for thin plates. Nine values cannot fix the ten terms of a cubic, so two share
 * a coefficient:
 *
 *   w = a full quadratic + x^3 + (x^2 y + x y^2) + y^3        with x along the longest side
 *
 * It passes the patch test only if all sides lie in three directions. Even there it is of first
 * order at a free edge. For the corners (0,0), (a,0), (c,h) with a = 2 c + h, the nine values do
 * not determine w.
 */
#include "polynomial.h"

#include <math.h>

static const Term terms[9] = {
    {.i = 0, .j = 0}, {.i = 1, .j = 0}, {.i = 0, .j = 1}, {.i = 2, .j = 0},
    {.i = 1, .j = 1}, {.i = 0, .j = 2}, {.i = 3, .j = 0}, {.i = 2, .j = 1, .mirrored = true},
    {.i = 0, .j = 3}};

typedef struct {
    double x, y;
} Side;

static Side side(const CboneFacet *f, int i)
{
    return (Side){f->x[(i + 1) % 3] - f->x[i], f->y[(i + 1) % 3] - f->y[i]};
}

/* Sides of equal length are told apart by direction, so that like cells make the like choice. */
static Polynomial along_longest_side(const CboneFacet *f)
{
    Polynomial p = {terms, 0};
    double most = 0;

    for (int i = 0; i < 3; i++) {
        const Side s = side(f, i);
        const double square = s.x * s.x + s.y * s.y + 1e-7 * s.x * (s.x + M_SQRT2 * s.y);

        p.side = square > most ? i : p.side;
        most = fmax(most, square);
    }
    return p;
}

static void stiffness(const CboneFacet *f, CboneStiffness k)
{
    polynomial_stiffness(along_longest_side(f), f, k);
}

static void strains(const CboneFacet *f, CboneStrains at_corner[4])
{
    polynomial_strains(along_longest_side(f), f, at_corner);
}

static bool has_side_along(const CboneFacet *f, Side s)
{
    for (int i = 0; i < 3; i++)
        if (fabs(side(f, i).x * s.y - side(f, i).y * s.x) <= 1e-4 * f->area)
            return true;
    return false;
}

/* Near the singular shape, beyond it, and when slender, the error is many times that on half a
 * square, which has (2 c + h - a)/a = h/a = 1/2. The bounds come from trials on rectangles. */
static bool is_ill_shaped(const CboneFacet *f)
{
    const int longest = along_longest_side(f).side;
    const Side base = side(f, longest), back = side(f, (longest + 2) % 3);
    const double square = base.x * base.x + base.y * base.y;
    const double c = -(base.x * back.x + base.y * back.y) / square, h = 2 * f->area / square;

    return 2 * c + h - 1 < 0.35 || h < 0.25;
}

static CboneObjection examine(const CboneFacet *f, const CboneFacet *first)
{
    if (!polynomial_fits(along_longest_side(f), f))
        return (CboneObjection){.refusal =
                                    "has a shape that makes the polynomial singular; use dkt"};
    for (int i = 0; i < 3; i++)
        if (!has_side_along(first, side(f, i)))
            return (CboneObjection){.doubt = "has sides that are not parallel to the first one's: "
                                             "on such a mesh this element fails the patch test, "
                                             "and may converge to a wrong answer; use dkt"};
    if (is_ill_shaped(f))
        return (CboneObjection){.doubt = "has a shape on which this element converges slowly or "
                                         "not at all, and may be wrong by 10% or more; use dkt"};
    return (CboneObjection){0};
}

static CboneStatus discretize(CboneRun *run)
{
    static const CboneElement element = {.size = sizeof element,
                                         .corners = 3,
                                         .stiffness = stiffness,
                                         .strains = strains,
                                         .examine = examine,
                                         .slow_at_free_edges = true};

    return cbone_plate_discretize(run, &element);
}

CBONE_SCHEME(.name = "poly-triangle",
             .summary = "Thin triangles with a nine-term cubic; safe on few meshes",
             .form = &cbone_structure, .handles = CBONE_PLATE, .order = 2, .discretize = discretize,
             .next = cbone_structure_next);
