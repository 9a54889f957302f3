/* Dense matrices, stored column after column, and Gaussian elimination with partial pivoting. */
#ifndef LINEAR_DENSE_H
#define LINEAR_DENSE_H

#include <cbone/forms/linear.h>

/* P A = L U. Step k exchanged rows k and pivot[k]. */
typedef struct {
    ptrdiff_t n;
    double *a; /* A; then U, with L below its diagonal */
    int32_t *pivot;
} Dense;

#pragma GCC visibility push(hidden)

Dense dense_copy(CboneRun *run, const CboneSparse *a);
/* The system's matrix. Declines before any work unless that many bytes fit for each entry. */
Dense dense_system(CboneRun *run, double bytes_each);
/* Fails, for a zero pivot in that column, counted from 1. */
CboneStatus dense_singular(CboneRun *run, ptrdiff_t column);

/* Returns 0, or the column of a zero pivot. */
ptrdiff_t dense_eliminate(CboneRun *run, const Dense *m);
/* Replaces x by A^-1 x. */
void dense_substitute(const Dense *m, double *x);

#pragma GCC visibility pop

#endif
