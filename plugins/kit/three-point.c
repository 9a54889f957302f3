/* The stencil of the linear three-point schemes. */
#include <cbone/kit/stencil.h>

CBONE_STENCIL(plain, 1)
{
    return f[0] + w[0] * (f[-1] - f[0]) + w[1] * (f[1] - f[0]);
}

#if defined(__x86_64__)
#include <immintrin.h>

/* A vector of 64 bytes that is one point off straddles two cache lines, which halves the rate of
 * loads. So the neighbours of `here` are shifted in from the vectors on either side. */
CBONE_TARGET_AVX512 CBONE_INLINE __m512d eight_points(__m512d before, __m512d here, __m512d after,
                                                      __m512d w0, __m512d w1)
{
    const __m512d left = (__m512d)_mm512_alignr_epi64((__m512i)here, (__m512i)before, 7);
    const __m512d right = (__m512d)_mm512_alignr_epi64((__m512i)after, (__m512i)here, 1);

    return _mm512_fmadd_pd(w1, right - here, _mm512_fmadd_pd(w0, left - here, here));
}

static __mmask8 first(ptrdiff_t count)
{
    return count >= 8 ? 0xFF : count > 0 ? (1 << count) - 1 : 0;
}

CBONE_TARGET_AVX512 static void shifted_row(ptrdiff_t n, const double *f, double *fp,
                                            const double *w)
{
    const __m512d w0 = _mm512_set1_pd(w[0]), w1 = _mm512_set1_pd(w[1]);
    __m512d before = _mm512_set1_pd(f[-1]), here = _mm512_maskz_loadu_pd(first(n + 1), f);
    ptrdiff_t j = 0;

#pragma GCC unroll 4
    for (; j + 15 <= n; j += 8) {
        const __m512d after = _mm512_loadu_pd(f + j + 8);

        _mm512_storeu_pd(fp + j, eight_points(before, here, after, w0, w1));
        before = here;
        here = after;
    }
    for (; j < n; j += 8) {
        const __m512d after = _mm512_maskz_loadu_pd(first(n - j - 7), f + j + 8);

        _mm512_mask_storeu_pd(fp + j, first(n - j), eight_points(before, here, after, w0, w1));
        before = here;
        here = after;
    }
}
#endif

static void row(ptrdiff_t n, const double *f, const double *g, double *fp, double *gp,
                const double *w)
{
#if defined(__x86_64__)
    if (cbone_isa() == CBONE_ISA_AVX512) {
        shifted_row(n, f, fp, w);
        return;
    }
#endif
    plain.row(n, f, g, fp, gp, w);
}

const CboneStencil cbone_three_point = {row, 1, 1};
