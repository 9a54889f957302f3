/* The fit form's report: the constants, how well they fit, and whether what is left looks like
 * noise. Standard errors assume independent Gaussian residuals, and a high r2 does not show that.
 */
#include <cbone/forms/fit.h>
#include <math.h>

/* Limits that independent Gaussian noise passes about once in a thousand fits. */
#define TREND_LIMIT 3.3
#define JARQUE_BERA_LIMIT 25.0
enum { MOST_BINS = 41 };

static void report_constants(CboneRun *run, const CboneFit *fit)
{
    for (int j = 0; j < fit->constants; j++)
        cbone_value(run, fit->names[j], fit->b[j]);
    for (int j = 0; j < fit->constants; j++) {
        char *name = cbone_format(run, "%s_std_error", fit->names[j]);

        cbone_value(run, name, fit->std_error[j]);
        cbone_free(run, name);
    }
}

static void report_quality(CboneRun *run, const CboneFit *fit, const double *residual)
{
    const double n = (double)fit->rows, squares = cbone_fit_all_squares(fit);
    double mean = 0, spread = 0, sum = 0, most = 0;

    for (ptrdiff_t r = 0; r < fit->rows; r++)
        mean += fit->y[r] / n;
    for (ptrdiff_t r = 0; r < fit->rows; r++) {
        spread += (fit->y[r] - mean) * (fit->y[r] - mean);
        sum += fabs(residual[r] / fit->y[r]);
        most = fmax(most, fabs(residual[r] / fit->y[r]));
    }
    if (spread <= n * cbone_fit_rounding(fit))
        spread = NAN; /* there is nothing to explain */
    cbone_value(run, "r2", 1 - squares / spread);
    cbone_value(run, "r2_adjusted", 1 - squares / spread * (n - 1) / (n - fit->constants));
    cbone_value(run, "variance", squares / n);
    cbone_value(run, "relative_error_mean", sum / n);
    cbone_value(run, "relative_error_max", most);
}

/* Under a trend, or an offset of a whole test, neighbours' products are mostly positive. Their sum
 * over its own standard deviation is a normal deviate otherwise, even if the variances differ. */
static void look_for_a_trend(CboneRun *run, const CboneFit *fit, const double *z)
{
    double sum = 0, squares = 0, size = 0;

    for (ptrdiff_t r = 1; r < fit->rows; r++) {
        sum += z[r] * z[r - 1];
        squares += pow(z[r] * z[r - 1], 2);
        size += z[r] * z[r];
    }
    const double correlation = sum / (size + z[0] * z[0]);

    cbone_value(run, "autocorrelation", correlation);
    if (sum > TREND_LIMIT * sqrt(squares))
        cbone_warn(run,
                   "the residuals show a trend (neighbours correlate by %.2f): the law misses "
                   "something in the data, and the standard errors are too small",
                   correlation);
}

static void look_at_the_shape(CboneRun *run, const CboneFit *fit, const double *z)
{
    const double n = (double)fit->rows;
    double mean = 0, second = 0, third = 0, fourth = 0;

    for (ptrdiff_t r = 0; r < fit->rows; r++)
        mean += z[r] / n;
    for (ptrdiff_t r = 0; r < fit->rows; r++) {
        const double d = z[r] - mean;

        second += d * d / n;
        third += d * d * d / n;
        fourth += d * d * d * d / n;
    }
    const double skewness = third / pow(second, 1.5), excess = fourth / (second * second) - 3;

    cbone_value(run, "skewness", skewness);
    cbone_value(run, "excess_kurtosis", excess);
    if (n / 6 * (skewness * skewness + excess * excess / 4) > JARQUE_BERA_LIMIT)
        cbone_warn(run,
                   "the residuals are not Gaussian (skewness %.2f, excess kurtosis %.2f): look for "
                   "outliers%s",
                   skewness, excess,
                   fit->variance[0] == fit->variance[fit->tests - 1]
                       ? ", or for tests of unequal scatter, which wls allows for"
                       : "");
}

static void show_histogram(CboneRun *run, const CboneFit *fit, const double *z)
{
    const int bins = (int)fmin(2 * ceil(cbrt((double)fit->rows)) + 1, MOST_BINS);
    double density[MOST_BINS] = {0}, gaussian[MOST_BINS], reach = 3;

    for (ptrdiff_t r = 0; r < fit->rows; r++)
        reach = fmax(reach, fabs(z[r]));
    const double width = 2 * reach / bins;
    const CboneMesh centres =
        cbone_mesh_even(width / 2 - reach, 2 * reach - width, bins - 1, false);

    for (ptrdiff_t r = 0; r < fit->rows; r++)
        density[(int)fmin(fmax((z[r] + reach) / width, 0), bins - 1)] +=
            1 / (width * (double)fit->rows);
    for (int i = 0; i < bins; i++)
        gaussian[i] =
            (erf(((i + 1) * width - reach) / M_SQRT2) - erf((i * width - reach) / M_SQRT2)) /
            (2 * width);
    cbone_view(run,
               (CboneView){"histogram", &centres, "residual", "standard deviations", CBONE_BARS});
    cbone_field(run, (CboneField){.name = "density", .data = density});
    cbone_field(run, (CboneField){.name = "gaussian", .data = gaussian, .reference = true});
}

static void report(CboneRun *run)
{
    const CboneFit *fit = cbone_fit_of(run);
    double *predicted = CBONE_NEW(run, double, 3 * fit->rows);
    double *residual = predicted + fit->rows, *z = residual + fit->rows;
    const CboneMesh prediction = {.dimension = 1, .points = fit->rows, .x = predicted};

    for (ptrdiff_t i = 0; i < fit->tests; i++)
        for (ptrdiff_t r = fit->first[i]; r < fit->first[i + 1]; r++) {
            predicted[r] = cbone_fit_predict(fit, fit->x + r * fit->constants);
            residual[r] = fit->y[r] - predicted[r];
            z[r] = residual[r] / sqrt(fit->variance[i]);
        }
    report_constants(run, fit);
    report_quality(run, fit, residual);
    if (cbone_fit_all_squares(fit) > (double)fit->rows * cbone_fit_rounding(fit)) {
        look_for_a_trend(run, fit, z);
        look_at_the_shape(run, fit, z);
    }
    cbone_view(run, (CboneView){"residuals", &prediction, "prediction", .style = CBONE_POINTS});
    cbone_field(run, (CboneField){.name = "residual", .data = residual});
    show_histogram(run, fit, z);
    cbone_free(run, predicted);
}

const CboneForm cbone_fit = {.size = sizeof(CboneForm), .name = "fit", .report = report};
