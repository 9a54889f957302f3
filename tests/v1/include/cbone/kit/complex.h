/* Complex arithmetic for inner loops. */
#ifndef CBONE_KIT_COMPLEX_H
#define CBONE_KIT_COMPLEX_H

#include <cbone/kit/simd.h>
#include <complex.h>

/* C11's CMPLX, which glibc defines for GCC only. */
CBONE_INLINE double complex cbone_complex(double real, double imaginary)
{
    return __builtin_complex(real, imaginary);
}

/* a b. C's own product tests for infinities, which keeps a loop from being vectorised. */
CBONE_INLINE double complex cbone_times(double complex a, double complex b)
{
    return cbone_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                         creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* |z|^2 */
CBONE_INLINE double cbone_density(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

#endif
