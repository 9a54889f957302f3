/* Shape functions, and the geometry that follows from them. */
#include "cell.h"

#include <math.h>

static const struct {
    int dimension, nodes;
} kinds[] = {[CBONE_VERTEX] = {0, 1},   [CBONE_LINE] = {1, 2},      [CBONE_LINE3] = {1, 3},
             [CBONE_TRIANGLE] = {2, 3}, [CBONE_TRIANGLE6] = {2, 6}, [CBONE_QUAD] = {2, 4},
             [CBONE_TET] = {3, 4},      [CBONE_TET10] = {3, 10}};

int cbone_cell_dimension(CboneCellKind kind)
{
    return kinds[kind].dimension;
}

int cbone_cell_nodes(CboneCellKind kind)
{
    return kinds[kind].nodes;
}

static void bilinear(const double r[3], double *value, double (*slope)[3])
{
    for (int i = 0; i < 4; i++) {
        const bool right = i == 1 || i == 2, top = i >= 2;
        const double a = right ? r[0] : 1 - r[0], b = top ? r[1] : 1 - r[1];

        value[i] = a * b;
        slope[i][0] = right ? b : -b;
        slope[i][1] = top ? a : -a;
        slope[i][2] = 0;
    }
}

/* In barycentric coordinates z, a corner has z or z (2 z - 1), and a middle 4 zi zj. */
void cbone_cell_shape(CboneCellKind kind, const double r[3], double *value, double (*slope)[3])
{
    static const int ends[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
    const int corners = kinds[kind].dimension + 1, middles = kinds[kind].nodes - corners;
    double z[4] = {1}, dz[4][3] = {{0}};

    if (kind == CBONE_QUAD) {
        bilinear(r, value, slope);
        return;
    }
    for (int a = 0; a < corners - 1; a++) {
        z[0] -= z[a + 1] = r[a];
        dz[0][a] = -1;
        dz[a + 1][a] = 1;
    }
    for (int i = 0; i < corners; i++) {
        value[i] = middles ? z[i] * (2 * z[i] - 1) : z[i];
        for (int a = 0; a < 3; a++)
            slope[i][a] = (middles ? 4 * z[i] - 1 : 1) * dz[i][a];
    }
    for (int m = 0; m < middles; m++) {
        const int i = ends[m][0], j = ends[m][1];

        value[corners + m] = 4 * z[i] * z[j];
        for (int a = 0; a < 3; a++)
            slope[corners + m][a] = 4 * (z[i] * dz[j][a] + z[j] * dz[i][a]);
    }
}

static double coordinate(const CboneMesh *mesh, ptrdiff_t cell, int node, int axis)
{
    const ptrdiff_t point = mesh->nodes[mesh->first[cell] + node];

    return axis < mesh->dimension ? mesh->x[point * mesh->dimension + axis] : 0;
}

CbMapped cb_cell_map(const CboneMesh *mesh, ptrdiff_t cell, const double r[3])
{
    const CboneCellKind kind = mesh->kind[cell];
    double slope[CBONE_MOST_CELL_NODES][3] = {{0}};
    CbMapped at = {0};

    cbone_cell_shape(kind, r, at.shape, slope);
    for (int axis = 0; axis < 3; axis++) {
        const double origin = coordinate(mesh, cell, 0, axis); /* keeps digits in a far cell */

        for (int i = 1; i < kinds[kind].nodes; i++) {
            const double x = coordinate(mesh, cell, i, axis) - origin;

            at.x[axis] += at.shape[i] * x;
            for (int a = 0; a < 3; a++)
                at.tangent[a][axis] += slope[i][a] * x;
        }
        at.x[axis] += origin;
    }
    return at;
}

double cb_cell_box(const CboneMesh *mesh, ptrdiff_t cell, double low[3], double high[3])
{
    double square = 0;

    for (int axis = 0; axis < 3; axis++) {
        low[axis] = high[axis] = coordinate(mesh, cell, 0, axis);
        for (int i = 1; i < kinds[mesh->kind[cell]].nodes; i++) {
            low[axis] = fmin(low[axis], coordinate(mesh, cell, i, axis));
            high[axis] = fmax(high[axis], coordinate(mesh, cell, i, axis));
        }
        square += pow(high[axis] - low[axis], 2);
    }
    return sqrt(square);
}

void cb_cell_metric(const CbMapped *at, int dimension, double g[3][3])
{
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++) {
            g[a][b] = a == b && a >= dimension;
            for (int axis = 0; axis < 3; axis++)
                g[a][b] += at->tangent[a][axis] * at->tangent[b][axis];
        }
}

double cb_determinant(double a[3][3])
{
    return a[0][0] * (a[1][1] * a[2][2] - a[1][2] * a[2][1]) -
           a[0][1] * (a[1][0] * a[2][2] - a[1][2] * a[2][0]) +
           a[0][2] * (a[1][0] * a[2][1] - a[1][1] * a[2][0]);
}

/* The size of a small piece over that of its image in the reference cell. Taken from the tangents
 * rather than the metric, which would lose half the digits of a sliver. */
static double stretch(CbMapped at, int dimension)
{
    const double *s = at.tangent[0], *t = at.tangent[1];

    if (dimension == 3)
        return fabs(cb_determinant(at.tangent));
    if (dimension == 2)
        return hypot(hypot(s[1] * t[2] - s[2] * t[1], s[2] * t[0] - s[0] * t[2]),
                     s[0] * t[1] - s[1] * t[0]);
    return dimension == 1 ? hypot(hypot(s[0], s[1]), s[2]) : 0;
}

/* Three Gauss points each way on a cube, collapsed onto the simplex: exact for a curved
 * tetrahedron. A straight simplex needs only one. */
double cbone_cell_measure(const CboneMesh *mesh, ptrdiff_t cell)
{
    static const double place[3] = {0.1127016653792583115, 0.5, 0.8872983346207416885};
    static const double weight[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    static const int factorial[4] = {1, 1, 2, 6}, points[4] = {1, 3, 9, 27};
    const CboneCellKind kind = mesh->kind[cell];
    const int dimension = kinds[kind].dimension;
    double r[3] = {0}, sum = 0;

    if (kinds[kind].nodes == dimension + 1)
        return stretch(cb_cell_map(mesh, cell, r), dimension) / factorial[dimension];
    for (int point = 0; point < points[dimension]; point++) {
        double w = 1, room = 1;

        for (int a = 0, digits = point; a < dimension; a++, digits /= 3) {
            r[a] = room * place[digits % 3];
            w *= room * weight[digits % 3];
            room -= kind == CBONE_QUAD ? 0 : r[a];
        }
        sum += w * stretch(cb_cell_map(mesh, cell, r), dimension);
    }
    return sum;
}
