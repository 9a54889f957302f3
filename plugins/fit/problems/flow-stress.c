/* The Hensel-Spittel law for the flow stress of a metal. Its logarithm is linear in the constants.
 */
#include "flow-table.h"

#include <cbone/forms/fit.h>
#include <math.h>
#include <stdlib.h>

enum { CONSTANTS = 9, SEED = 12345 };

static const CboneParameter parameters[] = {
    {"data", CBONE_FILE, NULL, NULL,
     "a table of stress, strain, strain rate and temperature; without it, a synthetic one"},
    {"min_strain", CBONE_REAL, "0", "[0,inf)", "rows with no more strain than this are left out"},
    {"stress", CBONE_TEXT, NULL, NULL, "the heading or number of the column of true stress"},
    {"strain", CBONE_TEXT, NULL, NULL, "the heading or number of the column of plastic strain"},
    {"rate", CBONE_TEXT, NULL, NULL, "the heading or number of the column of strain rate"},
    {"temperature", CBONE_TEXT, NULL, NULL, "the heading or number of the column of temperature"},
    {"test", CBONE_TEXT, NULL, NULL,
     "a column that numbers the tests; by default a test is one temperature and rate"},
    {"stress_unit", CBONE_CHOICE, NULL, "MPa|Pa|kPa|GPa|ksi|psi|kgf/mm2",
     "if its heading has none; by default MPa"},
    {"strain_unit", CBONE_CHOICE, NULL, "1|%|mm/m|microstrain",
     "if its heading has none; by default 1"},
    {"rate_unit", CBONE_CHOICE, NULL, "1/s|1/min|1/h|%/s|%/min",
     "if its heading has none; by default 1/s"},
    {"temperature_unit", CBONE_CHOICE, NULL, "C|K|F", "if its heading has none; by default C"},
    {"noise", CBONE_REAL, NULL, "[0,100]",
     "a factor on the synthetic table's scatter; by default 1"},
    {"seed", CBONE_INTEGER, NULL, "[1,2147483646]",
     "of the synthetic table's scatter; by default 12345"},
    {0}};

static const char *const names[CONSTANTS] = {"ln_a", "m1", "m2", "m3", "m4",
                                             "m5",   "m7", "m8", "m9"};

typedef struct {
    FlowPoint *point; /* by test, then by strain */
    ptrdiff_t count, *first;
} Curves;

/* What each constant multiplies in ln(stress). */
static void terms(double e, double r, double t, double *x)
{
    const double all[CONSTANTS] = {1, t,          log(e), log(r), 1 / e, t * log1p(e),
                                   e, t * log(r), log(t)};

    for (int j = 0; j < CONSTANTS; j++)
        x[j] = all[j];
}

/* ---- The synthetic table ---- */

/* Twelve uniforms from Park and Miller's generator: easy to repeat in any other program. */
static double portable_normal(int64_t *state)
{
    double sum = 0;

    for (int i = 0; i < 12; i++) {
        *state = *state * 16807 % 2147483647;
        sum += (double)*state / 2147483647;
    }
    return sum - 6;
}

static Curves synthetic_curves(CboneRun *run)
{
    enum { TESTS = 9, STRAINS = 50, ROWS = TESTS * STRAINS };
    static const double truth[CONSTANTS] = {4.9779,     -2.2313e-3, 0.32870,   1.9953e-2, 9.8465e-3,
                                            -1.5308e-3, 0.35397,    1.1672e-4, 2.7724e-3};
    static const double variance[TESTS] = {1.5570e-6, 2.2034e-6, 9.5168e-5, 5.0387e-6, 8.2357e-6,
                                           3.9139e-5, 1.3485e-5, 1.2305e-5, 3.2731e-4};
    static const double temperature[] = {25, 100, 200}, rate[] = {0.001, 0.01, 0.1};
    const double noise = cbone_has(run, "noise") ? cbone_real(run, "noise") : 1;
    int64_t state = cbone_has(run, "seed") ? cbone_integer(run, "seed") : SEED;
    FlowPoint *point = CBONE_NEW(run, FlowPoint, ROWS);

    for (int row = 0; row < ROWS; row++) {
        const int test = row / STRAINS;
        const double e = (20 + 5 * (row % STRAINS)) / 1000.0, r = rate[test % 3],
                     t = temperature[test / 3];
        double x[CONSTANTS], y = noise * sqrt(variance[test]) * portable_normal(&state);

        terms(e, r, t, x);
        for (int j = 0; j < CONSTANTS; j++)
            y += x[j] * truth[j];
        point[row] = (FlowPoint){exp(y), e, r, t, NAN, row + 1};
    }
    cbone_warn(run, "these are synthetic curves; fit your own with data=FILE");
    return (Curves){point, ROWS, NULL};
}

/* ---- Checking and grouping the rows ---- */

static void refuse_idle_parameters(CboneRun *run)
{
    static const char *const of_a_file[] = {
        "stress",      "strain",      "rate",      "temperature",      "test",
        "stress_unit", "strain_unit", "rate_unit", "temperature_unit", NULL};
    static const char *const of_the_sample[] = {"noise", "seed", NULL};
    const bool file = cbone_has(run, "data");

    for (const char *const *key = file ? of_the_sample : of_a_file; *key; key++)
        if (cbone_has(run, *key))
            cbone_refuse(run,
                         file ? "%s= is for the synthetic table; leave it out with data="
                              : "%s= describes a table; give that with data=FILE",
                         *key);
}

static void keep_plastic_rows(CboneRun *run, Curves *curves, const char *source)
{
    const double least = cbone_real(run, "min_strain");
    const ptrdiff_t all = curves->count;

    curves->count = 0;
    for (ptrdiff_t r = 0; r < all; r++) {
        const FlowPoint p = curves->point[r];

        if (p.strain <= least)
            continue;
        if (!(p.stress > 0 && p.rate > 0 && p.temperature > 0))
            cbone_refuse(
                run,
                "%s:%td: the law takes the logarithms of the stress (%g MPa), the rate (%g/s) "
                "and the temperature (%g C), so each must be above 0; remove the row",
                source, p.line, p.stress, p.rate, p.temperature);
        if (p.strain < 1e-30 || fmax(p.strain, p.temperature) > 1e30 || isinf(p.stress))
            cbone_refuse(run, "%s:%td: these numbers are too extreme to fit; remove the row",
                         source, p.line);
        curves->point[curves->count++] = p;
    }
    if (curves->count == 0)
        cbone_refuse(
            run,
            "%s has no row with a strain above min_strain=%g; compression counts as positive here",
            source, least);
    if (curves->count < all)
        cbone_warn(run, "left out %td of %td rows, whose strain is at most min_strain=%g",
                   all - curves->count, all, least);
}

/* Adds a value to the first few distinct ones. */
static void tally(double value, double *seen, int *count, int enough)
{
    for (int i = 0; i < *count; i++)
        if (seen[i] == value)
            return;
    if (*count < enough)
        seen[(*count)++] = value;
}

static void require_variety(CboneRun *run, const Curves *curves, const char *source)
{
    static const char *const what[] = {"temperature", "strain rate", "strain"};
    static const int needed[] = {3, 2, 4};
    double seen[3][4];
    int count[3] = {0};
    const char *has = "";

    for (const FlowPoint *p = curves->point; p < curves->point + curves->count; p++) {
        tally(p->temperature, seen[0], &count[0], needed[0]);
        tally(p->rate, seen[1], &count[1], needed[1]);
        tally(p->strain, seen[2], &count[2], needed[2]);
    }
    for (int i = 0; i < 3; i++)
        if (count[i] < needed[i])
            has = cbone_format(run, "%s%s%d %s%s", has, *has ? " and " : "", count[i], what[i],
                               count[i] > 1 ? "s" : "");
    if (*has)
        cbone_refuse(run,
                     "%s has only %s, so its rank is too low to determine all nine constants; they "
                     "need at least 3 temperatures, 2 strain rates and 4 strains",
                     source, has);
}

static int order(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_test(const FlowPoint *p, const FlowPoint *q)
{
    if (!isnan(p->test))
        return order(p->test, q->test);
    return p->temperature != q->temperature ? order(p->temperature, q->temperature)
                                            : order(p->rate, q->rate);
}

static int by_test_and_strain(const void *a, const void *b)
{
    const FlowPoint *p = a, *q = b;

    if (by_test(p, q))
        return by_test(p, q);
    return p->strain != q->strain ? order(p->strain, q->strain)
                                  : order((double)p->line, (double)q->line);
}

static const char *describe(CboneRun *run, const void *data, ptrdiff_t test)
{
    const Curves *curves = data;
    const FlowPoint *p = &curves->point[curves->first[test]];

    return isnan(p->test) ? cbone_format(run, "the test at %g C and %g/s", p->temperature, p->rate)
                          : cbone_format(run, "test %g", p->test);
}

static void setup(CboneRun *run)
{
    Curves *curves = CBONE_NEW(run, Curves, 1);
    const char *source = cbone_has(run, "data") ? cbone_path(run, "data") : "the synthetic table";
    ptrdiff_t tests = 0;

    refuse_idle_parameters(run);
    if (cbone_has(run, "data"))
        curves->point = flow_table_read(run, &curves->count);
    else
        *curves = synthetic_curves(run);
    keep_plastic_rows(run, curves, source);
    require_variety(run, curves, source);
    qsort(curves->point, (size_t)curves->count, sizeof(FlowPoint), by_test_and_strain);

    double *x = CBONE_NEW(run, double, curves->count *CONSTANTS),
           *y = CBONE_NEW(run, double, curves->count);

    curves->first = CBONE_NEW(run, ptrdiff_t, curves->count + 1);
    for (ptrdiff_t r = 0; r < curves->count; r++) {
        const FlowPoint *p = &curves->point[r];

        terms(p->strain, p->rate, p->temperature, x + r * CONSTANTS);
        y[r] = log(p->stress);
        tests += r == 0 || by_test(p - 1, p);
        curves->first[tests] = r + 1;
    }
    cbone_fit_pose(run, (CboneFit){.constants = CONSTANTS,
                                   .names = names,
                                   .rows = curves->count,
                                   .x = x,
                                   .y = y,
                                   .tests = tests,
                                   .first = curves->first,
                                   .describe = describe,
                                   .data = curves});
}

/* ---- Measuring ---- */

static void probe_law(CboneRun *run, const CboneFit *fit, const double *at)
{
    const Curves *curves = fit->data;
    bool below[3] = {0}, above[3] = {0};
    double x[CONSTANTS];

    if (!(at[0] > 0 && at[1] > 0 && at[2] > 0))
        cbone_refuse(run,
                     "probe= takes a strain, a rate in 1/s and a temperature in C, all above 0");
    terms(at[0], at[1], at[2], x);
    cbone_value(run, "probe", exp(cbone_fit_predict(fit, x)));
    for (const FlowPoint *p = curves->point; p < curves->point + curves->count; p++)
        for (int i = 0; i < 3; i++) {
            const double tested = (const double[]){p->strain, p->rate, p->temperature}[i];

            below[i] |= tested <= at[i];
            above[i] |= tested >= at[i];
        }
    for (int i = 0; i < 3; i++)
        if (!below[i] || !above[i])
            cbone_warn(run,
                       "the probe's %s is outside the range tested, where this law can be far off",
                       (const char *const[]){"strain", "rate", "temperature"}[i]);
}

static void measure(CboneRun *run)
{
    const CboneFit *fit = cbone_fit_of(run);
    const Curves *curves = fit->data;
    const ptrdiff_t n = fit->rows;
    double *strain = CBONE_NEW(run, double, 3 * n), *stress = strain + n, *law = stress + n;
    double sum = 0, most = 0;

    for (ptrdiff_t r = 0; r < n; r++) {
        strain[r] = curves->point[r].strain;
        stress[r] = curves->point[r].stress;
        law[r] = exp(cbone_fit_predict(fit, fit->x + r * CONSTANTS));
        sum += fabs(law[r] / stress[r] - 1);
        most = fmax(most, fabs(law[r] / stress[r] - 1));
    }
    cbone_value(run, "rows", (double)n);
    cbone_value(run, "tests", (double)fit->tests);
    cbone_value(run, "stress_error_mean", sum / (double)n);
    cbone_value(run, "stress_error_max", most);
    if (cbone_probe(run, 3))
        probe_law(run, fit, cbone_probe(run, 3));

    cbone_view(run, (CboneView){"curves", &(CboneMesh){.dimension = 1, .points = n, .x = strain},
                                "strain", NULL, CBONE_POINTS});
    cbone_field(run, (CboneField){.name = "fit", .data = law, .unit = "MPa"});
    cbone_field(run,
                (CboneField){.name = "data", .data = stress, .unit = "MPa", .reference = true});
    cbone_view(run, (CboneView){"parity", &(CboneMesh){.dimension = 1, .points = n, .x = stress},
                                "measured stress", "MPa", CBONE_POINTS});
    cbone_field(run, (CboneField){.name = "fit", .data = law, .unit = "MPa"});
    cbone_field(run,
                (CboneField){.name = "data", .data = stress, .unit = "MPa", .reference = true});
    cbone_free(run, strain);
}

CBONE_PROBLEM(
        .name = "flow-stress", .summary = "Fit a metal's flow-stress law to measured curves",
        .equation =
            "stress = A exp(m1 T) e^m2 r^m3 exp(m4/e) (1 + e)^(m5 T) exp(m7 e) r^(m8 T) T^m9\n"
            "in MPa, for plastic strain e, strain rate r in 1/s and T in degrees Celsius.\n"
            "It is fitted in ln(stress). probe=e,r,T gives the fitted stress there.",
        .form = &cbone_fit, .parameters = parameters, .scheme = "ols",
        .columns = "rows r2 stress_error_mean stress_error_max m2 m3", .setup = setup,
        .measure = measure);
