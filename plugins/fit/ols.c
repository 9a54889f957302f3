/* Ordinary least squares: b minimises |y - X b|^2, which suits noise of one size everywhere. With n
 * rows and p constants, the standard errors come from the variance
 *
 *   s^2 = |y - X b|^2/(n - p)
 */
#include <cbone/forms/fit.h>
#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    cbone_fit_solve(cbone_fit_of(run));
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneFit *fit = cbone_fit_of(run);
    const double variance = cbone_fit_all_squares(fit) / (double)(fit->rows - fit->constants);

    for (ptrdiff_t i = 0; i < fit->tests; i++)
        fit->variance[i] = fmax(variance, cbone_fit_rounding(fit));
    cbone_fit_solve(fit);
    return CBONE_FINISHED;
}

CBONE_SCHEME(.name = "ols", .summary = "Ordinary least squares", .form = &cbone_fit,
             .discretize = discretize, .next = next);
