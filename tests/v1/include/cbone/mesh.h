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
 * false if the place is outside the mesh. Facets only approximate a surface in space, so a place
 * may be off one by a tenth of its size. */
bool cbone_mesh_interpolate(const CboneMesh *mesh, const double *field, const double *place,
                            double *value);

/* ---- Cells ---- */

enum { CBONE_MOST_CELL_NODES = 10 };

int cbone_cell_dimension(CboneCellKind kind);
int cbone_cell_nodes(CboneCellKind kind);
/* The shape functions at r, and their derivatives by r. The reference cell is the unit simplex, or
 * [0,1]^2 for a quadrilateral; coordinates beyond its dimension are ignored. */
void cbone_cell_shape(CboneCellKind kind, const double r[3], double *value, double (*slope)[3]);
/* The length, area or volume of a cell, curved or not, whatever its orientation. */
double cbone_cell_measure(const CboneMesh *mesh, ptrdiff_t cell);
/* The cell that cbone_mesh_interpolate() would use, or -1, and its shape functions at the place. */
ptrdiff_t cbone_mesh_locate(const CboneMesh *mesh, const double *place,
                            double shape[CBONE_MOST_CELL_NODES]);

/* ---- Meshes from files ---- */

/* What Gmsh calls a physical group. */
typedef struct {
    const char *name; /* "" if it has only a number */
    int number, dimension;
    ptrdiff_t cells;
    const int32_t *cell; /* rising, without repeats */
    int64_t stray; /* the number of an element that is not in `cell`, being off the body; or -1 */
} CboneGroup;

/* The body is the cells of the highest dimension, and the points that those use. An element that
 * the file repeats, once for each of its groups, is one cell. Orientations are as in the file. */
typedef struct {
    const char *path;
    CboneMesh body; /* with three coordinates a point */
    int dimension;  /* of the body's cells */
    /* body.kind, body.first and body.nodes go on past body.cells, up to this many cells, with the
     * faces, edges and vertices that the file lists. Groups may hold any of them. */
    ptrdiff_t all_cells;
    const int64_t *cell_number, *point_number; /* what the file calls each, for messages */
    int groups;
    const CboneGroup *const *group;
} CboneMeshFile;

/* Reads a Gmsh file of version 2.2 or 4.1, text or binary. A broken file, or a body with a cell of
 * no size, is refused. */
const CboneMeshFile *cbone_mesh_read(CboneRun *run, const char *path);

/* The group with that name or number, which the user gave in `parameter`. Groups of several
 * dimensions may share a number: `dimension` decides between those, and the caller checks that of
 * the result if it matters. A group that is missing (the message lists those that exist), empty or
 * off the body is refused. */
const CboneGroup *cbone_mesh_group(CboneRun *run, const CboneMeshFile *file, const char *parameter,
                                   const char *name, int dimension);

#endif
