/* The meshes of the solid problem. */
#ifndef MEMORY_SOLID_H
#define MEMORY_SOLID_H

#include "body.h"

/* [-1/2,1/2]^2 x [0,length] in n x n x 4n bricks of six linear tetrahedra. Its faces are the groups
 * left and right (x), front and back (y), top (z = 0) and bottom. */
CboneMeshFile prism_mesh(CboneRun *run, int n, double length);
/* Puts a node in the middle of each edge of a linear mesh, and of its faces and lines. */
void raise_order(CboneRun *run, CboneMeshFile *file);
/* Turns the normals of faces out of the body. Returns false if one is not on its surface. */
bool point_outwards(CboneRun *run, const Body *body, Cells *faces);
/* Refuses supports that leave any connected part a rigid motion. */
void require_support(CboneRun *run, const Body *body);

#endif
