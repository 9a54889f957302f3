/* The fit form: find the constants b of a linear model y = x . b + noise.
 *
 * The rows come in tests, and the noise within a test has one variance. A scheme chooses those
 * variances. The form solves for b, refuses data that cannot determine it, and examines the
 * residuals.
 */
#ifndef CBONE_FORMS_FIT_H
#define CBONE_FORMS_FIT_H

#include <cbone/plugin.h>

typedef struct CboneFitFactors CboneFitFactors;

typedef struct {
    /* From the problem. */
    int constants;
    const char *const *names;
    ptrdiff_t rows;
    const double *x, *y; /* x holds row after row; within a test, they are in their natural order */
    ptrdiff_t tests;
    const ptrdiff_t *first; /* test i has the rows from first[i] up to first[i + 1] - 1 */
    /* Says which test that is, for messages. */
    const char *(*describe)(CboneRun *run, const void *data, ptrdiff_t test);
    const void *data;

    /* From the form. */
    double *b, *std_error;
    double *variance; /* of each test; 1 until the scheme sets it */
    CboneFitFactors *factors;
} CboneFit;

extern const CboneForm cbone_fit;

/* For a problem's `setup`. */
void cbone_fit_pose(CboneRun *run, CboneFit posed);

static inline CboneFit *cbone_fit_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* Finds the b that minimises sum_i |y_i - X_i b|^2/variance_i, and its standard errors from the
 * inverse of sum_i X_i' X_i/variance_i. Its cost grows with the tests, and not with the rows. */
void cbone_fit_solve(const CboneFit *fit);
/* |y_i - X_i b|^2 over one test, and over all. */
double cbone_fit_squares(const CboneFit *fit, ptrdiff_t test);
double cbone_fit_all_squares(const CboneFit *fit);
/* A variance that the rounding of y alone could cause. */
double cbone_fit_rounding(const CboneFit *fit);

/* x . b */
static inline double cbone_fit_predict(const CboneFit *fit, const double *x)
{
    double sum = 0;

    for (int j = 0; j < fit->constants; j++)
        sum += x[j] * fit->b[j];
    return sum;
}

#endif
