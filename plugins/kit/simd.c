/* What the processor can do, and its handling of subnormal numbers. */
#include <cbone/kit/simd.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#if defined(__x86_64__)
#include <xmmintrin.h>

enum { FLUSH_TO_ZERO = 0x8000, DENORMALS_ARE_ZERO = 0x0040 }; /* bits of MXCSR */

static CboneIsa widest(void)
{
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return CBONE_ISA_GENERIC;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
        return CBONE_ISA_AVX512;
    return CBONE_ISA_AVX2;
}

unsigned cbone_flush_subnormals(void)
{
    const unsigned saved = _mm_getcsr();

    _mm_setcsr(saved | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
    return saved;
}

void cbone_restore_subnormals(unsigned saved)
{
    _mm_setcsr(saved);
}
#else
static CboneIsa widest(void)
{
    return CBONE_ISA_GENERIC;
}

unsigned cbone_flush_subnormals(void)
{
    return 0;
}

void cbone_restore_subnormals(unsigned saved)
{
    (void)saved;
}
#endif

static CboneIsa allowed(void)
{
    const char *name = getenv("CBONE_ISA");

    if (name && strcmp(name, "generic") == 0)
        return CBONE_ISA_GENERIC;
    return name && strcmp(name, "avx2") == 0 ? CBONE_ISA_AVX2 : CBONE_ISA_AVX512;
}

CboneIsa cbone_isa(void)
{
    static atomic_int known = -1;
    int isa = atomic_load_explicit(&known, memory_order_relaxed);

    if (isa < 0) {
        isa = (int)(widest() < allowed() ? widest() : allowed());
        atomic_store_explicit(&known, isa, memory_order_relaxed);
    }
    return (CboneIsa)isa;
}
