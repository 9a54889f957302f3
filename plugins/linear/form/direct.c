/* What direct methods share: a test of their factors, and substitution with refinement.
 *
 * Rounding seldom leaves a singular matrix an exactly zero pivot, and a consistent b then gets a
 * small residual too. So the factors F are tried where they are weakest. y = F^-1 (noise) lies
 * mostly along the smallest singular vectors, and F^-1 (A y) should give y back. Its relative error
 * is about eps cond(A), and is of order one if A is singular.
 */
#include "solve.h"

#include <float.h>
#include <math.h>

static const double SINGULAR = 0.05, ILL_CONDITIONED = 1e-4, SOUND = 1e-6; /* relative errors */

/* With these scales the largest entry of every row and column is one, whatever the units. Returns
 * the largest sum of sizes in a row that is so scaled. */
static double equilibrate(const CboneSparse *a, double *row, double *column)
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
    double norm = 0;

    for (ptrdiff_t i = 0; i < a->rows; i++) {
        double sum = 0;

        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            sum += fabs(a->value[k]) / column[a->column[k]];
        norm = sum / row[i] > norm ? sum / row[i] : norm;
    }
    return norm;
}

/* The same where no rank has all the entries: only the rows are scaled, by their sums of sizes. */
static double scale_rows(CboneRun *run, const Solve *s, double *row, double *column, double *work)
{
    for (ptrdiff_t i = 0; i < s->system->n; i++)
        column[i] = 1;
    s->shared(run, column, work, row);
    return 1;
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

/* The worst of the trials, in the equilibrated matrix. */
typedef struct {
    double error;     /* of F^-1 (A y), relative to y */
    double condition; /* |A||y|/|noise|, which is seldom above cond(A) */
    double backward;  /* |A y - noise|/|y|: large if the elimination itself was unstable */
} Findings;

static double noise_from(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return 0x1p-52 * (double)(*state >> 11) - 0.75; /* with a mean, for smooth vectors to take up */
}

static Findings try_factors(CboneRun *run, const Solve *s, CboneInverse inverse)
{
    const bool whole = !s->shared;
    const CboneSparse *a = whole ? cbone_linear_matrix(run) : NULL;
    const ptrdiff_t n = s->system->n;
    double *row = CBONE_NEW(run, double, 4 * n), *column = row + n, *y = column + n, *back = y + n;
    Findings worst = {0, 0, 0};
    uint64_t state = 1;

    const double norm = whole ? equilibrate(a, row, column) : scale_rows(run, s, row, column, y);

    for (int trial = 0; trial == 0 || (trial < 3 && worst.error > SOUND); trial++) {
        double noise_squares = 0, misfit = 0;
        uint64_t again = state;

        for (ptrdiff_t i = 0; i < n; i++)
            y[i] = row[i] * noise_from(&state);
        inverse(run, y);
        if (whole)
            multiply_closely(a, y, back);
        else
            s->shared(run, y, back, NULL);
        for (ptrdiff_t i = 0; i < n; i++) {
            const double noise = noise_from(&again);

            noise_squares += noise * noise;
            misfit += pow(back[i] / row[i] - noise, 2);
        }
        inverse(run, back);
        for (ptrdiff_t i = 0; i < n; i++) {
            back[i] = column[i] * (back[i] - y[i]);
            y[i] *= column[i];
        }
        const double size = cbone_vector_norm(n, y), error = cbone_vector_norm(n, back) / size;

        worst.error = isnan(error) ? INFINITY : fmax(worst.error, error);
        worst.condition = fmax(worst.condition, norm * size / sqrt(noise_squares));
        worst.backward = fmax(worst.backward, sqrt(misfit) / size);
    }
    cbone_free(run, row);
    return worst;
}

CboneStatus cbone_linear_factorised(CboneRun *run, CboneInverse inverse)
{
    Solve *s = solve_of(run);
    const Findings found = s->system->n > 0 ? try_factors(run, s, inverse) : (Findings){0, 0, 0};
    const double doubt = fmax(found.error, DBL_EPSILON * found.condition);

    s->inverse = inverse;
    if (found.backward > SOUND)
        cbone_warn(run,
                   "the elimination of %s lost accuracy, from growing entries or badly scaled "
                   "rows, and only refinement can win it back; lu may do better",
                   cbone_scheme_name(run));
    else if (found.error > SINGULAR || (found.error > ILL_CONDITIONED && doubt > 1))
        return cbone_stop(run, CBONE_FAILED,
                          "the matrix is singular to working precision, so the system has no "
                          "unique solution; look for dependent rows or a missing constraint");
    else if (doubt > ILL_CONDITIONED)
        cbone_warn(run, "the matrix is ill-conditioned: x may have only %.0f correct digits",
                   fmax(floor(-log10(doubt)), 0));
    return CBONE_CONTINUE;
}

CboneStatus cbone_linear_substitute(CboneRun *run)
{
    const Solve *s = solve_of(run);

    s->inverse(run, s->r);
    cbone_vector_add(s->system->n, s->system->x, 1, s->system->x, 1, s->r);
    return CBONE_CONTINUE;
}
