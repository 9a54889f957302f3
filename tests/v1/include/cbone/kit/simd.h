/* One loop, compiled for each instruction set and picked at run time.
 *
 *     CBONE_VECTORISED(axpy, (ptrdiff_t n, double a, const double *x, double *y), (n, a, x, y))
 *     {
 *     #pragma omp simd
 *         for (ptrdiff_t j = 0; j < n; j++)
 *             y[j] += a * x[j];
 *     }
 *
 * defines `static void axpy(...)`. What the body calls must be CBONE_INLINE to be compiled with it.
 * Open parallel regions around such a function, not inside it: their bodies would be compiled once.
 */
#ifndef CBONE_KIT_SIMD_H
#define CBONE_KIT_SIMD_H

typedef enum { CBONE_ISA_GENERIC, CBONE_ISA_AVX2, CBONE_ISA_AVX512 } CboneIsa;

/* The widest set that the machine has and the environment's CBONE_ISA (generic, avx2, avx512)
 * allows. It is looked up once for the process. */
CboneIsa cbone_isa(void);

/* Between these two, the calling thread treats subnormal numbers as zero: they would slow the tails
 * of a pulse many times over. Pass what the first returns to the second. */
unsigned cbone_flush_subnormals(void);
void cbone_restore_subnormals(unsigned saved);

#define CBONE_INLINE static inline __attribute__((always_inline))

#if defined(__x86_64__)
#define CBONE_TARGET_AVX2 __attribute__((target("avx2,fma")))
#define CBONE_TARGET_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,avx2,fma")))
#else
#define CBONE_TARGET_AVX2
#define CBONE_TARGET_AVX512
#endif

/* clang-format off */
/* NOLINTBEGIN(bugprone-macro-parentheses): `parameters` and `arguments` bring their own */
#define CBONE_VECTORISED(name, parameters, arguments)                                              \
    CBONE_INLINE void name##_body parameters;                                                      \
    CBONE_TARGET_AVX512 static void name##_avx512 parameters { name##_body arguments; }            \
    CBONE_TARGET_AVX2 static void name##_avx2 parameters { name##_body arguments; }                \
    static void name parameters                                                                    \
    {                                                                                              \
        switch (cbone_isa()) {                                                                     \
        case CBONE_ISA_AVX512: name##_avx512 arguments; break;                                     \
        case CBONE_ISA_AVX2: name##_avx2 arguments; break;                                         \
        default: name##_body arguments;                                                            \
        }                                                                                          \
    }                                                                                              \
    CBONE_INLINE void name##_body parameters
/* NOLINTEND(bugprone-macro-parentheses) */
/* clang-format on */

#endif
