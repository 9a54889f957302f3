/* What this machine can do at best, on all cores: multiply-adds, and a sweep through memory. */
#include <omp.h>
#include <stddef.h>
#include <stdlib.h>

#ifdef __AVX512F__
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif
enum { CHAINS = 12, ROUNDS = 1 << 22 };
typedef double Vector __attribute__((vector_size(LANES * sizeof(double))));

/* Operations a second, where a multiply-add is two. The caller passes a = 1/2. */
double arithmetic(double a)
{
    const double start = omp_get_wtime();
    double total = 0;

#pragma omp parallel reduction(+ : total)
    {
        Vector x[CHAINS];

        for (int k = 0; k < CHAINS; k++)
            x[k] = (Vector){0} + (double)k;
        for (int i = 0; i < ROUNDS; i++)
#pragma GCC unroll 12
            for (int k = 0; k < CHAINS; k++)
                x[k] = x[k] * a + a;
        for (int k = 0; k < CHAINS * LANES; k++)
            total += x[k / LANES][k % LANES]; /* each has become 1 */
    }
    return 2 * total * ROUNDS / (omp_get_wtime() - start);
}

/* Bytes read and written a second by y += x, where the two together take up that many. */
double bandwidth(ptrdiff_t bytes)
{
    const ptrdiff_t n = bytes / 2 / (ptrdiff_t)sizeof(double);
    double *x = aligned_alloc(64, bytes), *y = x + n, best = 0;

    for (ptrdiff_t i = 0; i < 2 * n; i++)
        x[i] = 1;
    for (int round = 0; round < 100; round++) {
        const double start = omp_get_wtime();

#pragma omp parallel for simd
        for (ptrdiff_t i = 0; i < n; i++)
            y[i] += x[i];
        const double rate = 1.5 * (double)bytes / (omp_get_wtime() - start);

        best = rate > best ? rate : best;
    }
    free(x);
    return best;
}
