/* A system cut into parts, of which each rank holds some. */
#ifndef LINEAR_DISTRIBUTED_PARTS_H
#define LINEAR_DISTRIBUTED_PARTS_H

#include <cbone/forms/linear.h>

/* A part's unknowns are its interior ones, and then those that it shares with other parts. */
typedef struct {
    int32_t interior, shared;
    int32_t *copy; /* where each shared one is in the interface; rising */

    /* Only on its own rank: */
    int32_t *unknown; /* where each is in the whole system */
    CboneSparse *k;
    double *x, *y, *size; /* room for products */
} Part;

typedef struct {
    int count, first, end; /* this rank has part[first] up to part[end - 1] */
    Part *part;
    int32_t interface, *unknown; /* the shared unknowns, and where each is in the whole system */
    /* NULL if the parts are made of elements, and their matrices add up to A. A bare matrix is
     * split by rows instead, and this is the part of each: see parts_borrowed(). */
    int32_t *owner;
} Parts;

/* How many elements, or rows, there are to share out. */
ptrdiff_t parts_items(CboneRun *run);
Parts parts_make(CboneRun *run, int count);

/* A part of a bare matrix has all the entries among its unknowns, which keeps it definite. Whether
 * its entry (i, j) is counted in another part, and so must be taken out of the interface system. */
bool parts_borrowed(const Parts *p, int part, int32_t i, int32_t j);

/* A CboneProduct, for parts made of elements. */
void parts_multiply(CboneRun *run, const Parts *p, const double *x, double *y, double *size);

/* The upper triangle, column after column, of the sum over all ranks of the parts' dense blocks on
 * their shared unknowns. block[s] has its lower triangle by columns, or is NULL for another rank's.
 */
CboneSparse *parts_sum_blocks(CboneRun *run, const Parts *p, double *const *block);

/* ---- partition.c ---- */

/* The part of each element, or of each row if the system has no elements; the same on all ranks. */
int32_t *partition(CboneRun *run, int count);

#endif
