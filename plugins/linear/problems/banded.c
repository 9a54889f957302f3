/* A test matrix of any size, much like the five-point Laplacian on a square. */
#include "bare.h"

#include <math.h>

static const CboneParameter parameters[] = {
    {"n", CBONE_INTEGER, "10000", "[1,4e8]", "the number of unknowns"}, BARE_RHS, {0}};

static void setup(CboneRun *run)
{
    const ptrdiff_t n = cbone_integer(run, "n"), m = lround(sqrt(n));
    const ptrdiff_t offset[5] = {-m, -1, 0, 1, m};
    const double s = (double)(m + 1) * (double)(m + 1);

    cbone_require_memory(run, 96.0 * n, "banded");
    CboneSparse *a = cbone_sparse_new(run, n, n, 5 * n);
    int32_t k = 0;

    for (ptrdiff_t i = 0; i < n; a->first[++i] = k)
        for (int d = 0; d < 5; d++) {
            const ptrdiff_t j = i + offset[d];

            if (j < 0 || j >= n || (m == 1 && d % 4 == 0)) /* then the two bands are one */
                continue;
            a->column[k] = (int32_t)j;
            a->value[k++] = j == i ? 4 * s : -s;
        }
    CboneLinear *system = bare_system(run, a);

    system->definite = true;
    cbone_linear_pose(run, system);
}

static const CboneExtra extras[] = {{"checks", 1, &banded_checks}, {0}};

CBONE_PROBLEM(.name = "banded", .summary = "A positive definite test matrix of any size",
              .equation = "s (4 x[i] - x[i-1] - x[i+1] - x[i-m] - x[i+m]) = b[i]\n"
                          "m = round(sqrt n), s = (m + 1)^2; without rhs=, x is all ones",
              .form = &cbone_linear, .parameters = parameters, .scheme = "auto",
              .columns = BARE_COLUMNS, .exports = "mtx", .setup = setup, .measure = bare_measure,
              .extras = extras);
