/* Long vectors, on as many threads as pay. Sums are taken slice by slice in a fixed order, so they
 * do not depend on the number of threads.
 */
#ifndef CBONE_KIT_VECTORS_H
#define CBONE_KIT_VECTORS_H

#include <stddef.h>

/* x'y */
double cbone_vector_dot(ptrdiff_t n, const double *x, const double *y);
/* sqrt(x'x), even where the squares would overflow or underflow. */
double cbone_vector_norm(ptrdiff_t n, const double *x);
/* The largest |x[i]|, or NaN if any is NaN. */
double cbone_vector_largest(ptrdiff_t n, const double *x);
/* z = a x + b y, where z may be x or y. */
void cbone_vector_add(ptrdiff_t n, double *z, double a, const double *x, double b, const double *y);
/* z = a x, where z may be x. */
void cbone_vector_scale(ptrdiff_t n, double *z, double a, const double *x);

enum { CBONE_SUMS = 2 };

/* One loop over items `from` up to `to` - 1. It may store its share of each sum. */
typedef void (*CboneSlice)(const void *data, ptrdiff_t from, ptrdiff_t to, double *sums);

/* Runs a fused loop over n items, of about `operations` in all. Stores CBONE_SUMS totals, unless
 * `sums` is NULL. */
void cbone_slices(ptrdiff_t n, double operations, CboneSlice slice, const void *data, double *sums);

#endif
