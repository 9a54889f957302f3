/* Daubechies' scaling function with M vanishing moments, and the integrals of its products that a
 * Galerkin method needs. It has no formula, so all of them come from its refinement equation
 *
 *   phi(x) = sum a[k] phi(2x - k),   k from 0 to 2M - 1
 *
 * Its shifts by whole numbers are orthonormal, and overlap it up to reach = 2M - 2 away.
 */
#ifndef PLUGINS_TRANSPORT_DAUBECHIES_H
#define PLUGINS_TRANSPORT_DAUBECHIES_H

#include <cbone/run.h>
#include <complex.h>

enum { MOST_MOMENTS = 6 };

typedef struct {
    int moments, reach;
    double a[2 * MOST_MOMENTS]; /* they add up to 2 */
} Daubechies;

/* For 2 <= M <= MOST_MOMENTS. */
const Daubechies *daubechies_new(CboneRun *run, int moments);
/* The integral of phi(x) exp(-i theta x). */
double complex daubechies_transform(const Daubechies *phi, double theta);

/* Connection coefficients, for shifts l and m from -reach to reach. */

/* The integral of phi(x) times derivative d of phi(x - l), at [reach + l]. M >= 3 if d is 2 or 3.
 */
double *daubechies_pairs(CboneRun *run, const Daubechies *phi, int d);
/* The integral of phi'(x) phi(x - l) phi(x - m), at [(reach + l) (2 reach + 1) + reach + m]. */
double *daubechies_triples(CboneRun *run, const Daubechies *phi);

#endif
