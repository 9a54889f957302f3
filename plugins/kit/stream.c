/* Eight stretches of the line flow side by side, one in each lane of a vector, through a pipeline
 * with a stage for each step. A stage is given f[j+1], and has kept f[j] and d[j-1], so
 *
 *   d[j] = f[j+1] - f[j]        fp[j] = f[j] - w0 d[j-1] + w1 d[j]
 *
 * costs three instructions, with no shuffle, load or store. Each stage delays the flow by a point.
 */
#include "stream.h"

#if defined(__x86_64__)
#include <immintrin.h>

enum {
    LANES = 8,
    HELD = 8,       /* stages in registers at once */
    ABREAST = 8,    /* points that pass a stage together, to hide its latency */
    BLOCK = 64,     /* points of each stretch that pass all stages before the next do */
    SHORTEST = 1024 /* stretch that makes up for filling the pipeline */
};

typedef struct {
    __m512d f, d;
} Stage;

/* Vector i of `to` gets lane i of each vector of `from`. */
CBONE_TARGET_AVX512 CBONE_INLINE void transpose(const double *from, ptrdiff_t from_gap, double *to,
                                                ptrdiff_t to_gap)
{
    const __m512i even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), odd = even + 1;
    __m512d v[4][LANES];

#pragma GCC unroll 8
    for (ptrdiff_t i = 0; i < LANES; i++)
        v[0][i] = _mm512_loadu_pd(from + i * from_gap);
#pragma GCC unroll 3
    for (int r = 0; r < 3; r++)
#pragma GCC unroll 4
        for (ptrdiff_t i = 0; i < LANES / 2; i++) {
            v[r + 1][i] = _mm512_permutex2var_pd(v[r][2 * i], even, v[r][2 * i + 1]);
            v[r + 1][i + LANES / 2] = _mm512_permutex2var_pd(v[r][2 * i], odd, v[r][2 * i + 1]);
        }
#pragma GCC unroll 8
    for (ptrdiff_t i = 0; i < LANES; i++)
        _mm512_storeu_pd(to + i * to_gap, v[3][i]);
}

/* Meanwhile it asks memory for the next block of one stretch, and for where that will go. */
CBONE_TARGET_AVX512 CBONE_INLINE void pass(Stage *stages, __m512d *block, ptrdiff_t count,
                                           const double *w, const double *coming, double *going)
{
    const __m512d w0 = _mm512_set1_pd(w[0]), w1 = _mm512_set1_pd(w[1]);
    Stage held[HELD];

#pragma GCC unroll 8
    for (int k = 0; k < HELD; k++)
        held[k] = stages[k];
    for (ptrdiff_t j = 0; j < count; j += ABREAST) {
        __m512d f[ABREAST];

        __builtin_prefetch(coming + j, 0, 2);
        __builtin_prefetch(going + j, 1, 2);
#pragma GCC unroll 8
        for (int i = 0; i < ABREAST; i++)
            f[i] = block[j + i];
#pragma GCC unroll 8
        for (int k = 0; k < HELD; k++)
#pragma GCC unroll 8
            for (int i = 0; i < ABREAST; i++) {
                const Stage old = held[k];

                held[k] = (Stage){f[i], f[i] - old.f};
                f[i] = _mm512_fmadd_pd(w1, held[k].d, _mm512_fnmadd_pd(w0, old.d, old.f));
            }
#pragma GCC unroll 8
        for (int i = 0; i < ABREAST; i++)
            block[j + i] = f[i];
    }
#pragma GCC unroll 8
    for (int k = 0; k < HELD; k++)
        stages[k] = held[k];
}

CBONE_TARGET_AVX512 static void stream(const CboneSweep *sweep, ptrdiff_t from, ptrdiff_t length)
{
    const ptrdiff_t steps = sweep->steps;
    const double *f = sweep->f + from;
    double *fp = sweep->fp + from;
    Stage stages[CBONE_HALO] = {0};
    __m512d block[BLOCK];

    for (ptrdiff_t j = -steps; j < length + steps; j += BLOCK) {
        const ptrdiff_t count = length + steps - j < BLOCK ? length + steps - j : BLOCK;

        for (ptrdiff_t i = 0; i < count; i += LANES)
            transpose(f + j + i, length, (double *)(block + i), LANES);
        for (ptrdiff_t k = 0; k < steps / HELD; k++)
            pass(stages + k * HELD, block, count, sweep->w, f + k * length + j + count,
                 fp + k * length + j);
        for (ptrdiff_t i = 0; i < count; i += LANES)
            if (j + i >= steps)
                transpose((double *)(block + i), LANES, fp + j + i - steps, length);
    }
}

ptrdiff_t stream_three_point(const CboneSweep *sweep, ptrdiff_t from, ptrdiff_t count)
{
    const ptrdiff_t before_the_end = sweep->n - CBONE_HALO - from;
    const ptrdiff_t blocks = (count < before_the_end ? count : before_the_end) / LANES / BLOCK;
    const ptrdiff_t length = ((blocks - 1) | 1) * BLOCK; /* odd, to spread over the cache's sets */

    if (cbone_isa() != CBONE_ISA_AVX512 || sweep->steps % HELD || sweep->shift ||
        from < CBONE_HALO || length < SHORTEST)
        return 0;
    stream(sweep, from, length);
    return LANES * length;
}
#else
ptrdiff_t stream_three_point(const CboneSweep *sweep, ptrdiff_t from, ptrdiff_t count)
{
    (void)sweep, (void)from, (void)count;
    return 0;
}
#endif
