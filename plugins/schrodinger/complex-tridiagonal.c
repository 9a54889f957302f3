/* Elimination in all unknowns but the last, which then follows from its own row. */
#include "complex-tridiagonal.h"

#include <cbone/kit/complex.h>

/* y[j] = s b[j] + p y[j-1], and then x[j] = y[j] + q x[j+1] */
struct ComplexLink {
    double complex s, p, q;
};

static void sweep(const ComplexTridiagonal *matrix, double complex *x)
{
    const ComplexLink *link = matrix->links;
    double complex carry = 0;

    for (ptrdiff_t j = 0; j < matrix->n - 1; j++)
        x[j] = carry = cbone_times(link[j].s, x[j]) + cbone_times(link[j].p, carry);
    carry = 0;
    for (ptrdiff_t j = matrix->n - 2; j >= 0; j--)
        x[j] = carry = x[j] + cbone_times(link[j].q, carry);
}

/* The last row, without its diagonal, times x. */
static double complex last_row(const ComplexTridiagonal *matrix, const double complex *x)
{
    return I * (matrix->last.lower * x[matrix->n - 2] + matrix->last.upper * x[0]);
}

ComplexTridiagonal complex_tridiagonal_factor(CboneRun *run, ptrdiff_t n, const CboneRow *a)
{
    ComplexTridiagonal matrix = {n, CBONE_NEW(run, ComplexLink, n - 1),
                                 CBONE_NEW(run, double complex, n - 1), .last = a[n - 1]};
    const unsigned saved = cbone_flush_subnormals();
    double complex q = 0;

    for (ptrdiff_t j = 0; j < n - 1; j++) {
        const double complex s = 1 / (1 + I * (a[j].diagonal + a[j].lower * q));

        q = -I * a[j].upper * s;
        matrix.links[j] = (ComplexLink){s, -I * a[j].lower * s, q};
    }
    matrix.border[0] = -I * a[0].lower;
    matrix.border[n - 2] = -I * a[n - 2].upper;
    sweep(&matrix, matrix.border);
    matrix.last_inverse = 1 / (1 + I * matrix.last.diagonal + last_row(&matrix, matrix.border));
    cbone_restore_subnormals(saved);
    return matrix;
}

void complex_tridiagonal_solve(const ComplexTridiagonal *matrix, double complex *b)
{
    const unsigned saved = cbone_flush_subnormals();
    const ptrdiff_t n = matrix->n;

    sweep(matrix, b);
    const double complex last = b[n - 1] = (b[n - 1] - last_row(matrix, b)) * matrix->last_inverse;

    for (ptrdiff_t j = 0; j < n - 1; j++)
        b[j] += cbone_times(last, matrix->border[j]);
    cbone_restore_subnormals(saved);
}
