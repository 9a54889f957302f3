#ifndef CORE_MESH_LINE_H
#define CORE_MESH_LINE_H

#include <cbone/mesh.h>

/* cbone_mesh_interpolate() on a line of at least one point. */
bool cb_line_interpolate(const CboneMesh *line, const double *f, double x, double *value);

#endif
