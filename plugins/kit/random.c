/* Philox4x32-10, and uniform and normal numbers from its bits. A round turns the counter
 * (a, b, c, d), of 32 bits each, into
 *
 *   (high(M1 c) ^ b ^ key0, low(M1 c), high(M0 a) ^ d ^ key1, low(M0 a))
 *
 * Every number comes from a whole batch, and so from the same instructions wherever a call starts.
 */
#include <cbone/kit/elementary.h>
#include <cbone/kit/random.h>
#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum { ROUNDS = 10, WORDS = CBONE_RANDOM_BATCH / 2, BLOCKS = WORDS / 2 };

static const uint64_t M0 = 0xD2511F53, M1 = 0xCD9E8D57, LOW = 0xFFFFFFFF;

typedef struct {
    uint64_t key[ROUNDS][2];
    uint64_t stream;
} Source;

static Source source_of(uint64_t seed, uint64_t stream)
{
    Source source = {.stream = stream};

    for (uint64_t r = 0; r < ROUNDS; r++) {
        source.key[r][0] = seed + r * 0x9E3779B9;
        source.key[r][1] = (seed >> 32) + r * 0xBB67AE85;
    }
    return source;
}

/* The words of one batch of blocks. Each 32-bit number sits in the low half of a 64-bit lane; the
 * high half is never cleared, since `times` ignores it. Four chains run side by side, to hide the
 * multiplier's latency. `order` numbers the lanes so that `evens` and `odds` store blocks in turn.
 */
/* clang-format off */
#define PHILOX(name, Lanes, order, times, evens, odds)                                             \
    static void name(const Source *source, uint64_t block, uint64_t *words)                        \
    {                                                                                              \
        enum { WIDTH = sizeof(Lanes) / 8, CHAINS = 4 };                                            \
        for (int done = 0; done < BLOCKS; done += CHAINS * WIDTH) {                                \
            Lanes a[CHAINS], b[CHAINS], c[CHAINS], d[CHAINS];                                      \
            const Lanes zero = {0};                                                                \
            for (int i = 0; i < CHAINS; i++) {                                                     \
                a[i] = (order) + (block + done + (uint64_t)i * WIDTH);                             \
                b[i] = a[i] >> 32;                                                                 \
                c[i] = zero + source->stream;                                                      \
                d[i] = c[i] >> 32;                                                                 \
            }                                                                                      \
            _Pragma("GCC unroll 10") for (int r = 0; r < ROUNDS; r++)                              \
                for (int i = 0; i < CHAINS; i++) {                                                 \
                    const Lanes p = (Lanes)times(a[i], zero + M0);                                 \
                    const Lanes q = (Lanes)times(c[i], zero + M1);                                 \
                    a[i] = q >> 32 ^ b[i] ^ source->key[r][0];                                     \
                    c[i] = p >> 32 ^ d[i] ^ source->key[r][1];                                     \
                    b[i] = q;                                                                      \
                    d[i] = p;                                                                      \
                }                                                                                  \
            for (int i = 0; i < CHAINS; i++) {                                                     \
                const Lanes ab = (a[i] & LOW) | b[i] << 32, cd = (c[i] & LOW) | d[i] << 32;        \
                const Lanes first = (Lanes)evens(ab, cd), second = (Lanes)odds(ab, cd);            \
                memcpy(words, &first, sizeof first);                                               \
                memcpy(words + WIDTH, &second, sizeof second);                                     \
                words += (ptrdiff_t)2 * WIDTH;                                                     \
            }                                                                                      \
        }                                                                                          \
    }

#define TIMES(x, y) (((x) & LOW) * (y))
#define FIRST(x, y) (x)
#define SECOND(x, y) (y)
PHILOX(philox_generic, uint64_t, 0, TIMES, FIRST, SECOND)

#if defined(__x86_64__)
typedef uint64_t Four __attribute__((vector_size(32)));
typedef uint64_t Eight __attribute__((vector_size(64)));

#define TIMES4(x, y) _mm256_mul_epu32((__m256i)(x), (__m256i)(y))
#define EVENS4(x, y) _mm256_unpacklo_epi64((__m256i)(x), (__m256i)(y))
#define ODDS4(x, y) _mm256_unpackhi_epi64((__m256i)(x), (__m256i)(y))
CBONE_TARGET_AVX2 PHILOX(philox_avx2, Four, ((Four){0, 2, 1, 3}), TIMES4, EVENS4, ODDS4)

#define TIMES8(x, y) _mm512_mul_epu32((__m512i)(x), (__m512i)(y))
#define EVENS8(x, y) _mm512_unpacklo_epi64((__m512i)(x), (__m512i)(y))
#define ODDS8(x, y) _mm512_unpackhi_epi64((__m512i)(x), (__m512i)(y))
CBONE_TARGET_AVX512
PHILOX(philox_avx512, Eight, ((Eight){0, 4, 1, 5, 2, 6, 3, 7}), TIMES8, EVENS8, ODDS8)
#endif

static void philox(const Source *source, uint64_t block, uint64_t *words)
{
    switch (cbone_isa()) {
#if defined(__x86_64__)
    case CBONE_ISA_AVX512: philox_avx512(source, block, words); break;
    case CBONE_ISA_AVX2: philox_avx2(source, block, words); break;
#endif
    default: philox_generic(source, block, words);
    }
}
/* clang-format on */

/* The number from 1 to 2 with these 52 bits after the point. */
CBONE_INLINE double one_point(uint64_t fraction)
{
    return cbone_from_bits(fraction | 0x3FF0000000000000);
}

static void as_bits(const uint64_t *words, void *out)
{
    memcpy(out, words, WORDS * sizeof *words);
}

CBONE_VECTORISED(as_uniform, (const uint64_t *words, void *out), (words, out))
{
    double *u = out;

#pragma omp simd
    for (int i = 0; i < WORDS; i++)
        u[i] = one_point(words[i] >> 12) - (1 - 0x1p-53);
}

/* A word gives the pair sqrt(-2 ln u) (cos 2a, sin 2a): u from its highest 40 bits, a between
 * -pi/4 and pi/4 from its lowest 23, and a common sign from the bit in between. The series for
 * sin a and cos a end where a term is far smaller than the spacing of a. */
CBONE_VECTORISED(as_normal, (const uint64_t *words, void *out), (words, out))
{
    double *z = out, radius[WORDS];

#pragma omp simd
    for (int i = 0; i < WORDS; i++)
        radius[i] = -2 * cbone_log_unchecked(one_point(words[i] >> 24 << 12) - (1 - 0x1p-41));
#pragma omp simd
    for (ptrdiff_t i = 0; i < WORDS; i++) {
        const uint64_t sign = words[i] << 40 & 0x8000000000000000;
        const double r = cbone_from_bits(cbone_bits_of(sqrt(radius[i])) ^ sign);
        const double a = (one_point(words[i] << 41 >> 12) - (1.5 - 0x1p-24)) * M_PI_2;
        const double b = a * a, b2 = b * b;
        const double s =
            a * (1 - b * (1. / 6) +
                 b2 * (1. / 120 - b * (1. / 5040) + b2 * (1. / 362880 - b * (1. / 39916800))));
        const double c = 1 - b * (1. / 2) +
                         b2 * (1. / 24 - b * (1. / 720) +
                               b2 * (1. / 40320 - b * (1. / 3628800) + b2 * (1. / 479001600)));
        const double twice = 2 * r * s;

        z[2 * i] = r - twice * s;
        z[2 * i + 1] = twice * c;
    }
}

/* Stores entries of 8 bytes, of which `convert` makes `per_block` from each block. */
static inline void fill(Source source, uint64_t first, ptrdiff_t count, char *out, int per_block,
                        void (*convert)(const uint64_t *words, void *out))
{
    const ptrdiff_t batch = (ptrdiff_t)BLOCKS * per_block;
    _Alignas(64) uint64_t words[WORDS];
    _Alignas(64) double spare[CBONE_RANDOM_BATCH];

    while (count > 0) {
        const ptrdiff_t skip = (ptrdiff_t)(first % per_block);
        const ptrdiff_t take = count < batch - skip ? count : batch - skip;

        philox(&source, first / per_block, words);
        convert(words, take == batch ? (void *)out : spare);
        if (take < batch)
            memcpy(out, spare + skip, take * sizeof(double));
        first += take;
        count -= take;
        out += take * sizeof(double);
    }
}

void cbone_random_bits(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count,
                       uint64_t *out)
{
    fill(source_of(seed, stream), first, count, (char *)out, 2, as_bits);
}

void cbone_random_uniform(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count,
                          double *out)
{
    fill(source_of(seed, stream), first, count, (char *)out, 2, as_uniform);
}

void cbone_random_normal(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count,
                         double *out)
{
    fill(source_of(seed, stream), first, count, (char *)out, 4, as_normal);
}
