#include <cbone/kit/simd.h>
#include <cbone/kit/vectors.h>
#include <cbone/run.h>
#include <math.h>
#include <string.h>

enum { MOST_SLICES = 256, SHORTEST_SLICE = 1024 };

static void run_slice(CboneSlice slice, const void *data, ptrdiff_t from, ptrdiff_t to, ptrdiff_t n,
                      double *sums)
{
    memset(sums, 0, CBONE_SUMS * sizeof *sums);
    slice(data, from, to < n ? to : n, sums);
}

void cbone_slices(ptrdiff_t n, double operations, CboneSlice slice, const void *data, double *sums)
{
    const ptrdiff_t even = (n / MOST_SLICES / 8 + 1) * 8; /* whole cache lines */
    const ptrdiff_t length = even > SHORTEST_SLICE ? even : SHORTEST_SLICE;
    const ptrdiff_t count = (n + length - 1) / length;
    const int threads = count > 1 ? cbone_threads(operations) : 1;
    double share[MOST_SLICES][CBONE_SUMS];

    if (threads > 1) {
#pragma omp parallel for num_threads(threads) schedule(static)
        for (ptrdiff_t s = 0; s < count; s++)
            run_slice(slice, data, s * length, (s + 1) * length, n, share[s]);
    } else {
        for (ptrdiff_t s = 0; s < count; s++)
            run_slice(slice, data, s * length, (s + 1) * length, n, share[s]);
    }
    for (int k = 0; sums && k < CBONE_SUMS; k++) {
        sums[k] = 0;
        for (ptrdiff_t s = 0; s < count; s++)
            sums[k] += share[s][k];
    }
}

typedef struct {
    const double *x, *y;
    double a, b, *z;
} Operands;

CBONE_VECTORISED(dot, (const void *data, ptrdiff_t from, ptrdiff_t to, double *sums),
                 (data, from, to, sums))
{
    const Operands v = *(const Operands *)data;
    double sum = 0;

#pragma omp simd reduction(+ : sum)
    for (ptrdiff_t i = from; i < to; i++)
        sum += v.x[i] * v.y[i];
    sums[0] = sum;
}

CBONE_VECTORISED(add, (const void *data, ptrdiff_t from, ptrdiff_t to, double *sums),
                 (data, from, to, sums))
{
    const Operands v = *(const Operands *)data;

    (void)sums;
#pragma omp simd
    for (ptrdiff_t i = from; i < to; i++)
        v.z[i] = v.a * v.x[i] + v.b * v.y[i];
}

double cbone_vector_dot(ptrdiff_t n, const double *x, const double *y)
{
    double sums[CBONE_SUMS];

    cbone_slices(n, 2.0 * n, dot, &(Operands){.x = x, .y = y}, sums);
    return sums[0];
}

double cbone_vector_largest(ptrdiff_t n, const double *x)
{
    double most = 0, nans = 0;

#pragma omp simd reduction(max : most) reduction(+ : nans)
    for (ptrdiff_t i = 0; i < n; i++) {
        most = fabs(x[i]) > most ? fabs(x[i]) : most;
        nans += isnan(x[i]) ? 1 : 0;
    }
    return nans > 0 ? NAN : most;
}

double cbone_vector_norm(ptrdiff_t n, const double *x)
{
    double squares = cbone_vector_dot(n, x, x);

    if (isnan(squares) || (squares > 1e-280 && isfinite(squares)))
        return sqrt(squares);
    const double largest = cbone_vector_largest(n, x);

    if (largest == 0 || isinf(largest))
        return largest;
    squares = 0;
    for (ptrdiff_t i = 0; i < n; i++)
        squares += (x[i] / largest) * (x[i] / largest);
    return largest * sqrt(squares);
}

void cbone_vector_add(ptrdiff_t n, double *z, double a, const double *x, double b, const double *y)
{
    cbone_slices(n, 2.0 * n, add, &(Operands){x, y, a, b, z}, NULL);
}

void cbone_vector_scale(ptrdiff_t n, double *z, double a, const double *x)
{
    cbone_vector_add(n, z, a, x, 0, x);
}
