/* Meshes: points on a line, or points in two or three dimensions joined into cells. */
#ifndef CBONE_MESH_H
#define CBONE_MESH_H

#include <cbone/run.h>

/* Nodes are in VTK's order: corners first, then the middles of edges. */
typedef enum {
    CBONE_VERTEX,
    CBONE_LINE,
    CBONE_LINE3,
    CBONE_TRIANGLE,
    CBONE_TRIANGLE6,
    CBONE_QUAD,
    CBONE_TET,
    CBONE_TET10
} CboneCellKind;

typedef struct {
    int dimension; /* coordinates per point: 1, 2 or 3 */
    ptrdiff_t points;
    const double *x;        /* point after point; NULL on an even line, which has ... */
    double origin, spacing; /* ... point j at origin + j spacing */
    double period;          /* of a periodic line, whose right end is not stored; or 0 */
    ptrdiff_t cells;        /* 0 on a line */
    const uint8_t *kind;    /* the CboneCellKind of each cell */
    const int32_t *first;   /* cell c has nodes[first[c]] up to nodes[first[c + 1] - 1] */
    const int32_t *nodes;
} CboneMesh;

/* Where point j of a line lies. */
static inline double cbone_mesh_x(const CboneMesh *line, ptrdiff_t j)
{
    return line->x ? line->x[j] : line->origin + (double)j * line->spacing;
}

/* The line from `from` to `from + length` in n equal intervals. */
CboneMesh cbone_mesh_even(double from, double length, ptrdiff_t n, bool periodic);

/* Interpolates a field with one number per point at a place with `dimension` coordinates: linearly
 * on a line, whose points must rise, and by each cell's own shape functions otherwise. Returns
 * false if the place is outside the mesh. */
bool cbone_mesh_interpolate(const CboneMesh *mesh, const double *field, const double *place,
                            double *value);

#endif
