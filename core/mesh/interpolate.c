/* Finding a place in a mesh, and a field's value there. */
#include "cell.h"
#include "line.h"

#include <math.h>
#include <string.h>

static double distance(const double a[3], const double b[3])
{
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

/* Gauss-Newton for the r that brings x(r) nearest the place; r may end outside the cell. */
static void project(const CboneMesh *mesh, ptrdiff_t cell, const double place[3], double r[3])
{
    const int dimension = cbone_cell_dimension(mesh->kind[cell]);
    double change = 1;

    for (int a = 0; a < 3; a++)
        r[a] = a < dimension ? 1.0 / (dimension + 1) : 0;
    for (int iteration = 0; iteration < 30 && change > 1e-14; iteration++) {
        const CbMapped at = cb_cell_map(mesh, cell, r);
        double g[3][3], pull[3] = {0};

        cb_cell_metric(&at, dimension, g);
        for (int a = 0; a < dimension; a++)
            for (int axis = 0; axis < 3; axis++)
                pull[a] += at.tangent[a][axis] * (place[axis] - at.x[axis]);
        change = 0;
        for (int a = 0; a < dimension; a++) { /* Cramer's rule */
            double replaced[3][3];

            memcpy(replaced, g, sizeof g);
            memcpy(replaced[a], pull, sizeof pull);
            const double step = cb_determinant(replaced) / cb_determinant(g);

            r[a] += step;
            change += fabs(step);
        }
    }
}

static void move_inside(CboneCellKind kind, double r[3])
{
    for (int a = 0; a < 3; a++)
        r[a] = fmin(fmax(r[a], 0), 1);
    const double sum = r[0] + r[1] + r[2];

    for (int a = 0; a < 3 && kind != CBONE_QUAD && sum > 1; a++)
        r[a] /= sum;
}

/* How far the place is from the cell, with the nearest point in `at`; infinite if too far. A place
 * above the ridge between two facets is beyond the edge of both, by a part of its height. */
static double miss(const CboneMesh *mesh, ptrdiff_t cell, const double place[3], CbMapped *at)
{
    const bool facet = cbone_cell_dimension(mesh->kind[cell]) < mesh->dimension;
    double low[3], high[3], r[3];
    const double size = cb_cell_box(mesh, cell, low, high);

    for (int axis = 0; axis < 3; axis++) /* a curved cell bulges out of its nodes' box */
        if (!(place[axis] >= low[axis] - size / 4 && place[axis] <= high[axis] + size / 4))
            return INFINITY;
    project(mesh, cell, place, r);
    const CbMapped foot = cb_cell_map(mesh, cell, r);

    move_inside(mesh->kind[cell], r);
    *at = cb_cell_map(mesh, cell, r);
    const double height = distance(place, foot.x), beyond = distance(foot.x, at->x);
    const bool close = facet ? height <= size / 10 && beyond <= height / 2 + size / 100
                             : height + beyond <= 1e-6 * size;

    return close ? distance(place, at->x) : INFINITY;
}

ptrdiff_t cbone_mesh_locate(const CboneMesh *mesh, const double *place,
                            double shape[CBONE_MOST_CELL_NODES])
{
    double where[3] = {0}, least = INFINITY;
    ptrdiff_t nearest = -1;

    memcpy(where, place, (size_t)mesh->dimension * sizeof *place);
    for (ptrdiff_t c = 0; c < mesh->cells; c++) {
        CbMapped at = {0};
        const double gap = miss(mesh, c, where, &at);

        if (gap < least) {
            least = gap;
            nearest = c;
            memcpy(shape, at.shape, sizeof at.shape);
        }
    }
    return nearest;
}

bool cbone_mesh_interpolate(const CboneMesh *mesh, const double *field, const double *place,
                            double *value)
{
    double shape[CBONE_MOST_CELL_NODES] = {0};

    if (mesh->dimension == 1)
        return mesh->points > 0 && cb_line_interpolate(mesh, field, place[0], value);
    const ptrdiff_t c = cbone_mesh_locate(mesh, place, shape);

    if (c < 0)
        return false;
    *value = 0;
    for (int i = 0; i < cbone_cell_nodes(mesh->kind[c]); i++)
        *value += shape[i] * field[mesh->nodes[mesh->first[c] + i]];
    return true;
}
