/* Daubechies' scaling function with M vanishing moments, and the integrals of its products that a
 * Galerkin method needs. It has no formula, so all of them come from its refinement equation
 *
 *   phi(x) = sum a[k] phi(2x - k),   k from 0 to 2M - 1
 *
 * Its shifts by whole numbers are orthonormal, and overlap it up to reach = 2M - 2 away.
 */
#ifndef CBONE_KIT_DAUBECHIES_H
#define CBONE_KIT_DAUBECHIES_H

#include <cbone/run.h>
#include <complex.h>

enum { CBONE_MOST_MOMENTS = 6 };

typedef struct {
    int moments, reach;
    double a[2 * CBONE_MOST_MOMENTS]; /* they add up to 2 */
} CboneDaubechies;

/* For 2 <= M <= CBONE_MOST_MOMENTS. */
const CboneDaubechies *cbone_daubechies(CboneRun *run, int moments);
/* The integral of phi(x) exp(-i theta x). */
double complex cbone_daubechies_transform(const CboneDaubechies *phi, double theta);

/* Connection coefficients, for shifts l and m from -reach to reach. */

/* The integral of phi(x) times derivative d of phi(x - l), at [reach + l]. M >= 3 if d is 2 or 3.
 */
double *cbone_daubechies_pairs(CboneRun *run, const CboneDaubechies *phi, int d);
/* The integral of phi'(x) phi(x - l) phi(x - m), at [(reach + l) (2 reach + 1) + reach + m]. */
double *cbone_daubechies_triples(CboneRun *run, const CboneDaubechies *phi);

#endif
