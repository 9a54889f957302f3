/* Gmsh files for the tests. */
#ifndef TESTS_STRUCTURE_MESHES_H
#define TESTS_STRUCTURE_MESHES_H

#include <support.h>

typedef enum { QUADS, TRIANGLES, ALTERNATING } Cutting;

/* The image of the unit square, with the groups left, right, bottom, top, near and far (its halves
 * in s) and corner (at s = r = 0). */
typedef struct {
    int cells_s, cells_r;
    Cutting cutting;
    double width, height;
    double jitter;             /* moves the inner nodes by up to this much of a cell */
    bool mixed;                /* every third element is clockwise */
    void (*bend)(double x[3]); /* moves the nodes afterwards; or NULL */
} Sheet;

void write_sheet(const char *name, Sheet sheet);
/* A file with these lines of nodes and elements, and counts to match. */
void write_mesh(const char *name, const char *nodes, const char *elements);

#endif
