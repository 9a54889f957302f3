/* Assembling only some of a system's elements: a part's, or those of a rank's rows. */
#ifndef LINEAR_DISTRIBUTED_SUBSET_H
#define LINEAR_DISTRIBUTED_SUBSET_H

#include <cbone/kit/sparse.h>

/* The n x n sum of the listed elements, with unknown i as place[i], or as i if `place` is NULL. */
CboneSparse *assemble_subset(CboneRun *run, const CboneElements *all, const int32_t *list,
                             ptrdiff_t count, const int32_t *place, ptrdiff_t n);

/* Row i of A times x, and the sum of the sizes of its terms. */
double row_and_size(const CboneSparse *a, ptrdiff_t i, const double *x, double *size);

#endif
