/* Systems (1 + i A) x = b, where A is real, tridiagonal with corners, and symmetric but for a
 * scaling of its rows. Every pivot then has a real part of at least 1, so none can vanish.
 */
#ifndef PLUGINS_SCHRODINGER_COMPLEX_TRIDIAGONAL_H
#define PLUGINS_SCHRODINGER_COMPLEX_TRIDIAGONAL_H

#include <cbone/kit/tridiagonal.h>
#include <complex.h>

#pragma GCC visibility push(hidden)

typedef struct ComplexLink ComplexLink;

typedef struct {
    ptrdiff_t n;
    ComplexLink *links;     /* all rows but the last, eliminated */
    double complex *border; /* what those unknowns are if the last is 1 and b = 0 */
    CboneRow last;
    double complex last_inverse;
} ComplexTridiagonal;

ComplexTridiagonal complex_tridiagonal_factor(CboneRun *run, ptrdiff_t n, const CboneRow *a);
/* Replaces b by x. */
void complex_tridiagonal_solve(const ComplexTridiagonal *matrix, double complex *b);

#pragma GCC visibility pop

#endif
