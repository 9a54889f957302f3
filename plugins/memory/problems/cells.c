/* Gauss points of lines, triangles and tetrahedra, and the geometry there. */
#include "body.h"

#include <cbone/kit/quadrature.h>
#include <math.h>
#include <string.h>

/* Points with the barycentric coordinate a on two corners, and 1/2 - a on the others; or with a on
 * three corners. */
static void add_orbit(Cells *cells, bool pairs, double a, double weight)
{
    for (int on = 1; on < 16; on++)
        if (__builtin_popcount(on) == (pairs ? 2 : 3)) {
            for (int c = 0; c < 3; c++)
                cells->r[cells->gauss][c] = on >> c & 1 ? a : pairs ? 0.5 - a : 1 - 3 * a;
            cells->w[cells->gauss++] = weight;
        }
}

/* Exact to degree 2 on a linear tetrahedron, 5 on a quadratic one, and more on the rest. */
static void pick_rule(CboneCellKind kind, Cells *cells)
{
    const int dimension = cbone_cell_dimension(kind), n = dimension == 1 ? 5 : 4;
    double z[5], w[5];

    cbone_gauss_legendre(n, z, w);
    cbone_rule_move(n, 0, 1, z, w);
    if (kind == CBONE_TET) {
        add_orbit(cells, false, (5 - sqrt(5)) / 20, 1.0 / 24);
    } else if (kind == CBONE_TET10) {
        add_orbit(cells, false, 0.31088591926330060980, 0.018781320953002641800);
        add_orbit(cells, false, 0.092735250310891226402, 0.012248840519393658257);
        add_orbit(cells, true, 0.045503704125649649492, 0.0070910034628469110730);
    } else {
        cells->gauss = dimension == 2 ? n * n : dimension == 1 ? n : 1;
        for (int g = 0; g < cells->gauss;
             g++) { /* a triangle is a square with one side closed up */
            cells->r[g][0] = z[g % n];
            cells->r[g][1] = dimension == 2 ? (1 - z[g % n]) * z[g / n] : 0;
            cells->w[g] = dimension == 2   ? w[g % n] * w[g / n] * (1 - z[g % n])
                          : dimension == 1 ? w[g]
                                           : 1;
        }
    }
}

static void cross(const double a[3], const double b[3], double out[3])
{
    for (int c = 0; c < 3; c++)
        out[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

/* Fills in one point. Returns the Jacobian, with its sign where it has one. */
static double place_point(const CboneMesh *mesh, Cells *cells, int dimension, ptrdiff_t point,
                          double (*slope)[3])
{
    const int d = mesh->dimension, g = (int)(point % cells->gauss);
    const int32_t *node = cells->node + point / cells->gauss * cells->nodes;
    double tangent[3][3] = {{0}}, dual[3][3];

    for (int a = 0; a < cells->nodes; a++)
        for (int c = 0; c < d; c++) {
            const double x = mesh->x[(ptrdiff_t)node[a] * d + c];

            cells->x[point * d + c] += cells->shape[g][a] * x;
            for (int k = 0; k < dimension; k++)
                tangent[k][c] += slope[a][k] * (x - mesh->x[(ptrdiff_t)node[0] * d + c]);
        }
    if (dimension == 0)
        return 1;
    if (d == 1)
        tangent[1][1] = tangent[2][2] = 1;
    for (int k = 0; k < 3; k++)
        cross(tangent[(k + 1) % 3], tangent[(k + 2) % 3], dual[k]);
    if (dimension < d) {
        const double *along = dimension == 2 ? dual[2] : tangent[0];
        const double length = hypot(hypot(along[0], along[1]), along[2]);

        for (int c = 0; c < 3; c++)
            cells->normal[3 * point + c] = length > 0 ? along[c] / length : 0;
        return length;
    }
    const double J =
        tangent[0][0] * dual[0][0] + tangent[0][1] * dual[0][1] + tangent[0][2] * dual[0][2];

    for (int a = 0; a < cells->nodes; a++)
        for (int c = 0; c < d; c++)
            for (int k = 0; k < d; k++)
                cells->gradient[(point * cells->nodes + a) * d + c] += slope[a][k] * dual[k][c] / J;
    return J;
}

Cells *cells_new(CboneRun *run, const CboneMesh *mesh, ptrdiff_t count, const int32_t *list)
{
    const CboneCellKind kind = mesh->kind[list ? list[0] : 0];
    const int d = mesh->dimension, dimension = cbone_cell_dimension(kind);
    Cells *cells = CBONE_NEW(run, Cells, 1);
    double slope[MOST_GAUSS][MOST_NODES][3];

    cells->kind = kind;
    cells->cells = count;
    cells->nodes = cbone_cell_nodes(kind);
    pick_rule(kind, cells);
    for (int g = 0; g < cells->gauss; g++)
        cbone_cell_shape(kind, cells->r[g], cells->shape[g], slope[g]);
    const ptrdiff_t points = count * cells->gauss;

    if (dimension == d)
        cells->gradient = CBONE_NEW(run, double, points * cells->nodes * d);
    else
        cells->normal = CBONE_NEW(run, double, 3 * points);
    cells->node = CBONE_NEW(run, int32_t, count * cells->nodes);
    cells->x = CBONE_NEW(run, double, points * mesh->dimension);
    cells->measure = CBONE_NEW(run, double, points);
    for (ptrdiff_t e = 0; e < count; e++) {
        double first = 0;

        memcpy(cells->node + e * cells->nodes, mesh->nodes + mesh->first[list ? list[e] : e],
               cells->nodes * sizeof(int32_t));
        for (int g = 0; g < cells->gauss; g++) {
            const ptrdiff_t point = e * cells->gauss + g;
            const double J = place_point(mesh, cells, dimension, point, slope[g]);
            const double *x = cells->x + point * d;

            first = g == 0 ? J : first;
            if (d == 3 && dimension == 3 && !(J / first > 0))
                cbone_refuse(run,
                             "the element near (%g, %g, %g) is turned inside out by its curved "
                             "sides; refine or optimise the mesh there",
                             x[0], x[1], x[2]);
            cells->measure[point] = cells->w[g] * fabs(J);
        }
    }
    return cells;
}

void rigid_motions(const CboneMesh *mesh, ptrdiff_t unknown, double motion[6])
{
    double way[3] = {0}, arm[3];

    way[unknown % 3] = 1;
    for (int c = 0; c < 3; c++) {
        arm[c] = mesh->x[unknown / 3 * 3 + c] - mesh->x[c];
        motion[c] = way[c];
    }
    cross(arm, way, motion + 3);
}
