/* Static condensation: what is left of a patch's equations once its inside is eliminated. */
#ifndef STOKES_CONDENSE_H
#define STOKES_CONDENSE_H

#include "elements.h"

/* The matrix [A B; C D], by columns, with A of order `inner`. Elimination turns [B; D] into
 * A^-1 B above D - C A^-1 B. The last columns are right-hand sides. */
typedef struct {
    ptrdiff_t rows, inner, columns; /* columns of B */
    double *right;                  /* [B; D] */
} Block;

/* A patch's outer unknowns are both velocities at each of the 4n nodes round it, and then its mean
 * pressure. The equation that goes with the last only says what the patch's slack is. */
typedef struct {
    Element element;
    double unit; /* of its pressure unknowns, which makes them the size of velocities */
    Block velocity, pressure;
    int32_t *shared; /* each outer unknown's number in the skeleton */
    bool singular;
} Part;

/* Leaves the equations of the outer unknowns in the last rows of each part's `pressure`. */
void condense_all(CboneRun *run, const Basis *basis, Writer write, Part *parts);
/* Recovers a patch's velocity and pressure from the skeleton's solution. */
void expand(const CboneStokes *flow, const Part *part, const double *skeleton,
            CboneStokesPatch *patch);

#endif
