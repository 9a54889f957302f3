/* Functions without branches or calls, so that a loop which uses them can be vectorised: see
 * cbone/kit/simd.h. exp and log are within about two units in the last place.
 */
#ifndef CBONE_KIT_ELEMENTARY_H
#define CBONE_KIT_ELEMENTARY_H

#include <cbone/kit/simd.h>
#include <float.h>
#include <math.h>
#include <stdint.h>

/* fmin and fmax for numbers that are not NaN, which compile to one vector instruction. */
CBONE_INLINE double cbone_min(double a, double b)
{
    return a < b ? a : b;
}

CBONE_INLINE double cbone_max(double a, double b)
{
    return a > b ? a : b;
}

/* The one nearer to 0, or 0 if their signs differ. */
CBONE_INLINE double cbone_minmod(double a, double b)
{
    return cbone_max(cbone_min(a, b), cbone_min(cbone_max(a, b), 0));
}

/* ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact. */
#define CBONE_LN2_HIGH 0x1.62e42feep-1
#define CBONE_LN2_LOW 0x1.a39ef35793c76p-33

CBONE_INLINE uint64_t cbone_bits_of(double x)
{
    uint64_t bits;

    __builtin_memcpy(&bits, &x, sizeof bits);
    return bits;
}

CBONE_INLINE double cbone_from_bits(uint64_t bits)
{
    double x;

    __builtin_memcpy(&x, &bits, sizeof x);
    return x;
}

/* e^x = 2^k e^r with |r| <= (ln 2)/2, by Taylor's series. It is 0 below x = -708. */
CBONE_INLINE double cbone_exp(double x)
{
    const double shifted = x * 1.4426950408889634 + 0x1.8p52; /* k lands in the lowest bits */
    const double k = shifted - 0x1.8p52;
    const double r = x - k * CBONE_LN2_HIGH - k * CBONE_LN2_LOW, r2 = r * r, r4 = r2 * r2;
    const double low = 1. / 2 + r * (1. / 6) + r2 * (1. / 24 + r * (1. / 120));
    const double middle = 1. / 720 + r * (1. / 5040) + r2 * (1. / 40320 + r * (1. / 362880));
    const double high =
        1. / 3628800 + r * (1. / 39916800) + r2 * (1. / 479001600 + r * (1. / 6227020800));
    const double twice = 2 + 2 * (r + r2 * (low + r4 * (middle + r4 * high)));
    const double y = twice * cbone_from_bits((cbone_bits_of(shifted) + 1022) << 52); /* 2^(k-1) */

    return x < -708 ? 0 : x > 710 ? INFINITY : y;
}

/* ln x, for DBL_MIN <= x <= DBL_MAX only. With x = 2^k m and s = (m - 1)/(m + 1), |s| < 0.172,
 *
 *   ln x = k ln 2 + 2 (s + s^3/3 + s^5/5 + ...)
 */
CBONE_INLINE double cbone_log_unchecked(double x)
{
    const uint64_t root_half = 0x3FE6A09E667F3BCD, one = 0x3FF0000000000000;
    const uint64_t moved = cbone_bits_of(x) + (one - root_half); /* carries where m passes sqrt 2 */
    const double k = cbone_from_bits(moved >> 52 | 0x4330000000000000) - (0x1p52 + 1023);
    const double m = cbone_from_bits((moved & 0x000FFFFFFFFFFFFF) + root_half);
    const double s = (m - 1) / (m + 1), z = s * s, z2 = z * z, z4 = z2 * z2;
    const double low = 2. / 3 + z * (2. / 5) + z2 * (2. / 7 + z * (2. / 9));
    const double high = 2. / 11 + z * (2. / 13) + z2 * (2. / 15 + z * (2. / 17));

    return k * 0.6931471805599453 + s * (2 + z * (low + z4 * (high + z4 * (2. / 19))));
}

#endif
