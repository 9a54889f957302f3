/* The matrices of linear elements on a line, for any ends, geometry and packing.
 *
 *   M  mass: each row and column adds up to cbone_line_volume()
 *   K  stiffness: f_xx, or its like in a cylinder, is M^-1 (load - K f), and f'K f is the integral
 *      of f_x^2 and what Robin ends add
 */
#ifndef CBONE_KIT_LINE_MATRIX_H
#define CBONE_KIT_LINE_MATRIX_H

#include <cbone/kit/line.h>
#include <cbone/kit/tridiagonal.h>

/* The matrix mass M + stiffness K. */
typedef struct {
    double mass, stiffness;
    double lumping;  /* M is 1 + (1 - lumping)/4 d2 on an even slab: exact at 1/3, diagonal at 1 */
    double outflow;  /* times the area, this is added to the diagonal at outflow ends */
    double fixed;    /* the row of a Dirichlet end holds this alone, on its diagonal, ... */
    bool whole;      /* ... unless it is to be left as it is */
    bool per_volume; /* each other row is divided by the volume of its point */
} CboneLineTerms;

/* Row j, summed. */
CboneRow cbone_line_row(const CboneLine *line, CboneLineTerms terms, ptrdiff_t j);
/* All rows, summed: three on an even slab. */
CboneRows cbone_line_matrix(CboneRun *run, const CboneLine *line, CboneLineTerms terms);
/* f'A g */
double cbone_line_product(const CboneLine *line, CboneLineTerms terms, const double *f,
                          const double *g);
/* What the data of an end adds to its row of `load` at time t. */
double cbone_line_end_load(const CboneLine *line, const CboneEnd *end, double t);

#endif
