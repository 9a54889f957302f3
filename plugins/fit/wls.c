/* Weighted least squares, with a variance for each test by maximum likelihood. From the ordinary
 * fit, each step does
 *
 *   v_i = |y_i - X_i b|^2/n_i        b minimises sum_i |y_i - X_i b|^2/v_i
 *
 * until b stops changing. The likelihood has no maximum if the model can pass exactly through one
 * test, so a test of a few rows may draw all the weight to itself.
 */
#include <cbone/forms/fit.h>
#include <math.h>

enum { FEWEST_ROWS = 3 };

static const CboneParameter parameters[] = {
    {"tol", CBONE_REAL, "1e-8", "(0,1)", "stop when the constants' relative change is below this"},
    {"max_iterations", CBONE_INTEGER, "1000", "[1,1e9]", "the most reweightings"},
    {0}};

typedef struct {
    double *old;
} Weighting;

static ptrdiff_t rows_of(const CboneFit *fit, ptrdiff_t test)
{
    return fit->first[test + 1] - fit->first[test];
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneFit *fit = cbone_fit_of(run);

    for (ptrdiff_t i = 0; i < fit->tests; i++)
        if (rows_of(fit, i) < FEWEST_ROWS)
            cbone_decline(run,
                          "wls needs %d rows in each test to find its scatter, and %s has %td; use "
                          "ols, or group the rows with test=",
                          FEWEST_ROWS, fit->describe(run, fit->data, i), rows_of(fit, i));
    ((Weighting *)cbone_state(run))->old = CBONE_NEW(run, double, fit->constants);
    cbone_fit_solve(fit);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneFit *fit = cbone_fit_of(run);
    const double pooled = cbone_fit_all_squares(fit) / (double)fit->rows;
    double *old = ((Weighting *)cbone_state(run))->old, change = 0;

    for (ptrdiff_t i = 0; i < fit->tests; i++) {
        const double variance = cbone_fit_squares(fit, i) / (double)rows_of(fit, i);

        fit->variance[i] = fmax(variance, cbone_fit_rounding(fit));
        if (variance < 1e-10 * pooled && pooled > cbone_fit_rounding(fit))
            return cbone_stop(run, CBONE_FAILED,
                              "the fit passes exactly through the %td rows of %s, which would then "
                              "outweigh all others; use ols, or leave that test out",
                              rows_of(fit, i), fit->describe(run, fit->data, i));
    }
    for (int j = 0; j < fit->constants; j++)
        old[j] = fit->b[j];
    cbone_fit_solve(fit);

    /* A constant that is zero within its error has no relative change to speak of. */
    for (int j = 0; j < fit->constants; j++)
        change = hypot(change, (fit->b[j] - old[j]) / fmax(fabs(fit->b[j]), fit->std_error[j]));
    if (change < cbone_real(run, "tol") || pooled <= cbone_fit_rounding(fit))
        return CBONE_FINISHED;
    if (cbone_clock(run)->step + 1 < cbone_integer(run, "max_iterations"))
        return CBONE_CONTINUE;
    return cbone_stop(run, CBONE_NOT_CONVERGED,
                      "the constants still change by %.2g in a step; raise max_iterations or tol",
                      change);
}

static void report(CboneRun *run)
{
    const CboneFit *fit = cbone_fit_of(run);
    const CboneMesh tests = {.dimension = 1, .points = fit->tests, .origin = 1, .spacing = 1};

    cbone_view(run, (CboneView){"variances", &tests, "test", .style = CBONE_POINTS | CBONE_LOG_Y});
    cbone_field(run, (CboneField){.name = "variance", .data = fit->variance});
}

CBONE_SCHEME(.name = "wls", .summary = "Least squares weighted by each test's own scatter",
             .form = &cbone_fit, .parameters = parameters, .state_size = sizeof(Weighting),
             .discretize = discretize, .next = next, .report = report);
