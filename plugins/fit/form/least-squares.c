/* Least squares by QR factorisation with Givens rotations, which no scaling of the columns upsets.
 *
 * Each test's rows [X y] are rotated once into a triangle with the same sums of squares. A solve
 * weights those triangles and rotates them into one, [R c], and then R b = c.
 */
#include <cbone/forms/fit.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* How much nearer than its own length a column may lie to the span of the others, before the data
 * is warned of or refused. */
#define BARELY_DETERMINED 1e5
#define UNDETERMINED 1e9

struct CboneFitFactors {
    double *reduced;  /* the rows of the tests' triangles that are not zero */
    ptrdiff_t *first; /* of each test among those */
    double *triangle, *row;
    double rounding;
};

/* Rotates a row into an upper triangle of that width. The row is used up. */
static void absorb(ptrdiff_t width, double *triangle, double *row)
{
    for (ptrdiff_t j = 0; j < width; j++) {
        double *r = triangle + j * width;

        if (row[j] == 0)
            continue;
        const double length = hypot(r[j], row[j]), c = r[j] / length, s = row[j] / length;

        for (ptrdiff_t k = j; k < width; k++) {
            const double above = r[k];

            r[k] = c * above + s * row[k];
            row[k] = c * row[k] - s * above;
        }
    }
}

static void factorise(const CboneFit *fit)
{
    const CboneFitFactors *f = fit->factors;
    const ptrdiff_t width = fit->constants + 1;

    memset(f->triangle, 0, (size_t)(width * width) * sizeof(double));
    for (ptrdiff_t i = 0; i < fit->tests; i++)
        for (ptrdiff_t r = f->first[i]; r < f->first[i + 1]; r++) {
            for (ptrdiff_t k = 0; k < width; k++)
                f->row[k] = f->reduced[r * width + k] / sqrt(fit->variance[i]);
            absorb(width, f->triangle, f->row);
        }
}

/* The length of row j of the inverse of R. */
static double inverse_row_length(const CboneFit *fit, ptrdiff_t j)
{
    const ptrdiff_t width = fit->constants + 1;
    const double *r = fit->factors->triangle;
    double *z = fit->factors->row, length = 0;

    for (ptrdiff_t k = j; k < fit->constants; k++) {
        z[k] = k == j;
        for (ptrdiff_t i = j; i < k; i++)
            z[k] -= z[i] * r[i * width + k];
        z[k] /= r[k * width + k];
        length = hypot(length, z[k]);
    }
    return length;
}

void cbone_fit_solve(const CboneFit *fit)
{
    const ptrdiff_t p = fit->constants;

    factorise(fit);
    for (ptrdiff_t j = p - 1; j >= 0; j--) {
        const double *r = fit->factors->triangle + j * (p + 1);
        double sum = r[p];

        for (ptrdiff_t k = j + 1; k < p; k++)
            sum -= r[k] * fit->b[k];
        fit->b[j] = sum / r[j];
        fit->std_error[j] = inverse_row_length(fit, j);
    }
}

double cbone_fit_squares(const CboneFit *fit, ptrdiff_t test)
{
    const CboneFitFactors *f = fit->factors;
    double sum = 0;

    for (ptrdiff_t r = f->first[test]; r < f->first[test + 1]; r++) {
        const double *row = f->reduced + r * (fit->constants + 1);
        const double residual = row[fit->constants] - cbone_fit_predict(fit, row);

        sum += residual * residual;
    }
    return sum;
}

double cbone_fit_all_squares(const CboneFit *fit)
{
    double sum = 0;

    for (ptrdiff_t i = 0; i < fit->tests; i++)
        sum += cbone_fit_squares(fit, i);
    return sum;
}

double cbone_fit_rounding(const CboneFit *fit)
{
    return fit->factors->rounding;
}

/* A row fills at most one empty row of a triangle, so no test grows. */
static void reduce_tests(CboneRun *run, const CboneFit *fit)
{
    CboneFitFactors *f = fit->factors;
    const ptrdiff_t p = fit->constants, width = p + 1;
    ptrdiff_t kept = 0;
    double largest = 1;

    f->reduced = CBONE_NEW(
        run, double, (fit->rows < fit->tests * width ? fit->rows : fit->tests * width) * width);
    for (ptrdiff_t i = 0; i < fit->tests; i++) {
        memset(f->triangle, 0, (size_t)(width * width) * sizeof(double));
        for (ptrdiff_t r = fit->first[i]; r < fit->first[i + 1]; r++) {
            memcpy(f->row, fit->x + r * p, (size_t)p * sizeof(double));
            f->row[p] = fit->y[r];
            largest = fmax(largest, fabs(fit->y[r]));
            absorb(width, f->triangle, f->row);
        }
        for (ptrdiff_t j = 0; j < width; j++)
            if (f->triangle[j * width + j] != 0)
                memcpy(f->reduced + kept++ * width, f->triangle + j * width,
                       (size_t)width * sizeof(double));
        f->first[i + 1] = kept;
    }
    f->rounding = pow(100 * DBL_EPSILON * largest, 2);
}

/* A column lies 1/|row j of R^-1| from the span of the others. A trace of the identity keeps R
 * invertible, so that exact dependence shows as a very short distance. */
static void check_rank(CboneRun *run, const CboneFit *fit)
{
    const CboneFitFactors *f = fit->factors;
    const ptrdiff_t width = fit->constants + 1;
    double *length = CBONE_NEW(run, double, width);
    const char *lost = "", *weak = "";

    factorise(fit);
    for (ptrdiff_t j = 0; j < fit->constants; j++) {
        for (ptrdiff_t i = 0; i <= j; i++)
            length[j] = hypot(length[j], f->triangle[i * width + j]);
        length[j] = length[j] == 0 ? 1 : length[j];
        memset(f->row, 0, (size_t)width * sizeof(double));
        f->row[j] = 1e-13 * length[j];
        absorb(width, f->triangle, f->row);
    }
    for (int j = 0; j < fit->constants; j++) {
        const double nearness = length[j] * inverse_row_length(fit, j);
        const char **list = nearness < BARELY_DETERMINED ? NULL
                            : nearness < UNDETERMINED    ? &weak
                                                         : &lost;

        if (list)
            *list = cbone_format(run, "%s%s%s", *list, **list ? ", " : "", fit->names[j]);
    }
    if (*lost)
        cbone_refuse(
            run,
            "the data cannot determine %s, whose effects it does not tell apart; add tests "
            "that vary each condition while the others stay the same",
            lost);
    if (*weak)
        cbone_warn(run,
                   "the data barely determines %s; mind their standard errors, or widen the range "
                   "of the tests",
                   weak);
}

void cbone_fit_pose(CboneRun *run, CboneFit posed)
{
    CboneFit *fit = CBONE_NEW(run, CboneFit, 1);
    const ptrdiff_t width = posed.constants + 1;

    if (posed.rows < width)
        cbone_refuse(run,
                     "%td rows cannot give %d constants and their errors; at least %td are needed",
                     posed.rows, posed.constants, width);
    *fit = posed;
    fit->b = CBONE_NEW(run, double, fit->constants);
    fit->std_error = CBONE_NEW(run, double, fit->constants);
    fit->variance = CBONE_NEW(run, double, fit->tests);
    fit->factors = CBONE_NEW(run, CboneFitFactors, 1);
    fit->factors->first = CBONE_NEW(run, ptrdiff_t, fit->tests + 1);
    fit->factors->triangle = CBONE_NEW(run, double, width *width);
    fit->factors->row = CBONE_NEW(run, double, width);
    for (ptrdiff_t i = 0; i < fit->tests; i++)
        fit->variance[i] = 1;
    reduce_tests(run, fit);
    check_rank(run, fit);
    cbone_pose(run, fit, 0);
}
