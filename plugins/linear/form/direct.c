/* What direct methods share: a test of their factors, and substitution with refinement.
 *
 * Rounding seldom leaves a singular matrix an exactly zero pivot, and a consistent b then gets a
 * small residual too. So the factors F are tried where they are weakest. y = F^-1 (noise) lies
 * mostly along the smallest singular vectors, and F^-1 (A y) should give y back. Its relative error
 * is about eps cond(A), and is of order one if A is singular.
 */
#include "solve.h"

#include <math.h>

static const double SINGULAR = 0.05, ILL_CONDITIONED = 1e-4, SOUND = 1e-6; /* that error */

/* With these scales the largest entry of every row and column is one, whatever the units. */
static void equilibrate(const CboneSparse *a, double *row, double *column)
{
    for (ptrdiff_t i = 0; i < a->rows; i++) {
        double most = 0;

        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            most = fabs(a->value[k]) > most ? fabs(a->value[k]) : most;
        row[i] = most;
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (fabs(a->value[k]) > column[a->column[k]] * most)
                column[a->column[k]] = fabs(a->value[k]) / most;
    }
}

/* In extended precision, so that a null vector gives zero and not fresh noise. */
static void multiply_closely(const CboneSparse *a, const double *x, double *y)
{
#pragma omp parallel for num_threads(cbone_threads(8.0 * a->first[a->rows]))
    for (ptrdiff_t i = 0; i < a->rows; i++) {
        long double sum = 0;

        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            sum += (long double)a->value[k] * x[a->column[k]];
        y[i] = (double)sum;
    }
}

static double worst_error(CboneRun *run, const CboneSparse *a, CboneInverse inverse)
{
    const ptrdiff_t n = a->rows;
    double *row = CBONE_NEW(run, double, 4 * n), *column = row + n, *y = column + n, *back = y + n;
    uint64_t noise = 1;
    double worst = 0;

    equilibrate(a, row, column);
    for (int trial = 0; trial == 0 || (trial < 3 && worst > SOUND); trial++) {
        for (ptrdiff_t i = 0; i < n; i++) {
            noise = noise * 6364136223846793005U + 1442695040888963407U;
            y[i] = row[i] * (0x1p-52 * (double)(noise >> 11) - 0.75);
        }
        inverse(run, y);
        multiply_closely(a, y, back);
        inverse(run, back);
        for (ptrdiff_t i = 0; i < n; i++) {
            back[i] = column[i] * (back[i] - y[i]);
            y[i] *= column[i];
        }
        const double error = cbone_vector_norm(n, back) / cbone_vector_norm(n, y);

        worst = isnan(error) ? INFINITY : fmax(worst, error);
    }
    cbone_free(run, row);
    return worst;
}

CboneStatus cbone_linear_factorised(CboneRun *run, CboneInverse inverse)
{
    const CboneSparse *a = cbone_linear_matrix(run);
    const double error = a->rows > 0 ? worst_error(run, a, inverse) : 0;

    solve_of(run)->inverse = inverse;
    if (error > SINGULAR)
        return cbone_stop(run, CBONE_FAILED,
                          "the matrix is singular to working precision, so the system has no "
                          "unique solution; look for dependent rows or a missing constraint");
    if (error > ILL_CONDITIONED)
        cbone_warn(run, "the matrix is ill-conditioned: trust only about %.0f digits of x",
                   floor(-log10(error)));
    return CBONE_CONTINUE;
}

CboneStatus cbone_linear_substitute(CboneRun *run)
{
    const Solve *s = solve_of(run);

    s->inverse(run, s->r);
    cbone_vector_add(s->system->n, s->system->x, 1, s->system->x, 1, s->r);
    return CBONE_CONTINUE;
}
