/* y = A x, which is most of an iteration's work.
 *
 * On a regular mesh, long runs of rows have the columns of the row before, each moved along by one.
 * A run reads only its first row's column numbers, and sums several rows side by side. Where
 * coefficients are constant, the values repeat too, and are read once. The arithmetic is that of
 * cbone_sparse_multiply(), to the bit.
 */
#include "solve.h"

#include <cbone/kit/simd.h>
#include <string.h>

enum {
    LARGE = 1 << 14,  /* entries */
    PAYS_AFTER = 4,   /* products; a direct method makes no more */
    ABREAST = 4,      /* rows */
    UNIFORM = 1 << 15 /* added to the length of a run whose rows have the same values */
};

typedef struct {
    CboneSparse a;
    uint16_t *run_length;
    const double *x;
    double *y;
} Product;

static bool next_is_alike(const CboneSparse *a, ptrdiff_t i)
{
    const ptrdiff_t width = a->first[i + 1] - a->first[i];
    const int32_t *column = a->column + a->first[i];

    if (a->first[i + 2] - a->first[i + 1] != width)
        return false;
    for (ptrdiff_t k = 0; k < width; k++)
        if (column[width + k] != column[k] + 1)
            return false;
    return true;
}

/* Runs end with their slice. */
static void find_runs(const void *data, ptrdiff_t from, ptrdiff_t to, double *sums)
{
    const Product *p = data;
    int length = 0;
    bool uniform = true;

    (void)sums;
    for (ptrdiff_t i = to - 1; i >= from; i--) {
        const bool goes_on = length > 0 && length < UNIFORM - 1 && next_is_alike(&p->a, i);
        const double *value = p->a.value + p->a.first[i];
        const size_t width = p->a.first[i + 1] - p->a.first[i];

        length = goes_on ? length + 1 : 1;
        uniform = !goes_on || (uniform && memcmp(value, value + width, width * sizeof *value) == 0);
        p->run_length[i] = length + (uniform ? UNIFORM : 0);
    }
}

/* Rows `first` up to first + count - 1, a multiple of ABREAST. Adds their share to x'y. */
CBONE_INLINE double multiply_run(const Product *p, ptrdiff_t first, ptrdiff_t count, bool uniform,
                                 double xy)
{
    const ptrdiff_t width = p->a.first[first + 1] - p->a.first[first];
    const ptrdiff_t apart = uniform ? 0 : width;
    const int32_t *column = p->a.column + p->a.first[first];
    const double *value = p->a.value + p->a.first[first];

    for (ptrdiff_t i = 0; i < count; i += ABREAST, value += ABREAST * apart) {
        double y[ABREAST] = {0};

        for (ptrdiff_t k = 0; k < width; k++) {
            const double *x = p->x + column[k] + i;

            if (!uniform)
                __builtin_prefetch(value + ABREAST * k + 256);
            for (ptrdiff_t r = 0; r < ABREAST; r++)
                y[r] += value[r * apart + k] * x[r];
            __asm__ volatile(""); /* vectors go across the rows, not along them */
        }
        for (ptrdiff_t r = 0; r < ABREAST; r++) {
            p->y[first + i + r] = y[r];
            xy += p->x[first + i + r] * y[r];
        }
    }
    return xy;
}

static void multiply(const void *data, ptrdiff_t from, ptrdiff_t to, double *sums)
{
    const Product p = *(const Product *)data;
    double xy = 0;

    for (ptrdiff_t i = from; i < to;) {
        const ptrdiff_t count = p.run_length[i] % UNIFORM - p.run_length[i] % ABREAST;

        if (count > 0) {
            xy = p.run_length[i] >= UNIFORM ? multiply_run(&p, i, count, true, xy)
                                            : multiply_run(&p, i, count, false, xy);
            i += count;
        } else {
            p.y[i] = cbone_sparse_row(&p.a, i, p.x);
            xy += p.x[i] * p.y[i];
            i++;
        }
    }
    sums[0] = xy;
}

double cbone_linear_multiply(CboneRun *run, const double *x, double *y)
{
    Solve *s = solve_of(run);
    const CboneLinear *system = s->system;

    if (system->multiply) {
        system->multiply(system->data, x, y);
        return cbone_vector_dot(system->n, x, y);
    }
    const CboneSparse *a = cbone_linear_matrix(run);
    const double operations = 3.0 * a->first[a->rows];
    double sums[CBONE_SUMS];

    if (a->first[a->rows] < LARGE || ++s->products <= PAYS_AFTER)
        return cbone_sparse_multiply(a, x, y);
    if (!s->run_length) {
        s->run_length = CBONE_NEW(run, uint16_t, a->rows);
        cbone_slices(a->rows, operations, find_runs, &(Product){*a, s->run_length, x, y}, NULL);
    }
    cbone_slices(a->rows, operations, multiply, &(Product){*a, s->run_length, x, y}, sums);
    return sums[0];
}
