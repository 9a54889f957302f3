/* The map from a reference cell to its place in a mesh. */
#ifndef CORE_MESH_CELL_H
#define CORE_MESH_CELL_H

#include <cbone/mesh.h>

typedef struct {
    double x[3];
    double tangent[3][3]; /* row a is dx/dr_a */
    double shape[CBONE_MOST_CELL_NODES];
} CbMapped;

CbMapped cb_cell_map(const CboneMesh *mesh, ptrdiff_t cell, const double r[3]);
/* The box round a cell's nodes. Returns the length of its diagonal. */
double cb_cell_box(const CboneMesh *mesh, ptrdiff_t cell, double low[3], double high[3]);
/* g = tangent tangent', filled up with the identity beyond `dimension`. */
void cb_cell_metric(const CbMapped *at, int dimension, double g[3][3]);
double cb_determinant(double a[3][3]);

#endif
