/* How well n coefficients can stand in for a formula, and for its derivative. */
#include <cbone/forms/approximation.h>
#include <math.h>

enum { CELLS_PER_COEFFICIENT = 16, FEWEST_CELLS = 1024, REACH = 4, BLOCK = 65536 };

static const CboneParameter parameters[] = {
    {"f", CBONE_FORMULA, "sin(x^2)", "x", "the function"},
    {"from", CBONE_REAL, "0", NULL, "where the interval starts"},
    {"to", CBONE_REAL, "6", NULL, "where it ends"},
    {"n", CBONE_INTEGER, "64", "[2,1e10]", "the number of coefficients"},
    {0}};

static void setup(CboneRun *run)
{
    CboneApproximation *a = CBONE_NEW(run, CboneApproximation, 1);
    const double from = cbone_real(run, "from"), to = cbone_real(run, "to"),
                 *probe = cbone_probe(run, 1);
    const ptrdiff_t n = cbone_integer(run, "n");
    ptrdiff_t cells = FEWEST_CELLS;

    while (cells < CELLS_PER_COEFFICIENT * n)
        cells *= 2;
    const double h = (to - from) / (double)cells;

    if (!(to > from))
        cbone_refuse(run, "to=%g must be above from=%g", to, from);
    cbone_require_memory(run, 5.0 * (double)cells * sizeof(double),
                         "measuring that many coefficients");
    if (isinf(h) || h < 1e-13 * fmax(fabs(from), fabs(to)))
        cbone_refuse(run,
                     "floating point cannot hold %td points between from and to; shift or scale x",
                     cells);
    if (probe && !(*probe >= from && *probe <= to))
        cbone_refuse(run, "probe=%g is outside the interval, which runs from %g to %g", *probe,
                     from, to);
    double *exact = CBONE_NEW(run, double, cells);

    *a = (CboneApproximation){
        .f = cbone_formula(run, "f"),
        .from = from,
        .to = to,
        .n = n,
        .fine = {.dimension = 1, .points = cells, .origin = from + h / 2, .spacing = h},
        .exact = exact,
        .value = CBONE_NEW(run, double, cells),
        .slope = CBONE_NEW(run, double, cells),
        .probe_x = probe ? *probe : NAN,
        .probe = NAN};
    for (ptrdiff_t j = 0; j < cells; j++) {
        exact[j] = CBONE_EVAL(a->f, cbone_mesh_x(&a->fine, j));
        if (j % BLOCK == BLOCK - 1)
            cbone_progress(run, -1);
    }
    cbone_pose(run, a, 0);
}

/* Central differences of eighth order, which look REACH points to either side. */
static double derivative(const double *f, double h)
{
    return (672 * (f[1] - f[-1]) - 168 * (f[2] - f[-2]) + 32 * (f[3] - f[-3]) -
            3 * (f[4] - f[-4])) /
           (840 * h);
}

/* Stores g - f in `error`, and reports its two norms. */
static void report_error(CboneRun *run, const char *max_name, const char *l2_name,
                         const CboneMesh *mesh, const double *g, const double *f, double *error)
{
    double most = 0, squares = 0;

    for (ptrdiff_t j = 0; j < mesh->points; j++) {
        error[j] = g[j] - f[j];
        most = fmax(most, fabs(error[j]));
    }
    for (ptrdiff_t j = 0; j < mesh->points && most > 0; j++)
        squares += (error[j] / most) * (error[j] / most);
    cbone_value(run, max_name, most);
    cbone_value(run, l2_name, most * sqrt(squares * mesh->spacing));
}

static void measure(CboneRun *run)
{
    const CboneApproximation *a = cbone_approximation_of(run);
    const CboneMesh inner = {.dimension = 1,
                             .points = a->fine.points - (ptrdiff_t)2 * REACH,
                             .origin = cbone_mesh_x(&a->fine, REACH),
                             .spacing = a->fine.spacing};
    double *error = CBONE_NEW(run, double, a->fine.points),
           *slope = CBONE_NEW(run, double, inner.points);

    if (!isnan(a->probe_x))
        cbone_value(run, "probe", a->probe);
    cbone_view(run, (CboneView){.name = "approximation", .mesh = &a->fine});
    cbone_field(run, (CboneField){.name = "approximation", .data = a->value});
    cbone_field(run, (CboneField){.name = "f", .data = a->exact, .reference = true});

    report_error(run, "error_max", "error_l2", &a->fine, a->value, a->exact, error);
    cbone_view(run, (CboneView){.name = "error", .mesh = &a->fine});
    cbone_field(run, (CboneField){.name = "error", .data = error});

    for (ptrdiff_t j = 0; j < inner.points; j++)
        slope[j] = derivative(a->exact + j + REACH, inner.spacing);
    report_error(run, "derivative_error_max", "derivative_error_l2", &inner, a->slope + REACH,
                 slope, error);
    cbone_view(run, (CboneView){.name = "derivative", .mesh = &inner});
    cbone_field(run, (CboneField){.name = "slope", .data = a->slope + REACH});
    cbone_field(run, (CboneField){.name = "f'", .data = slope, .reference = true});
    cbone_free(run, error);
    cbone_free(run, slope);
}

CBONE_PROBLEM(.name = "approximate",
              .summary = "A function from n coefficients: lines, splines, waves, wavelets",
              .equation =
                  "g(x) = sum of n coefficients times basis functions, near f(x) on [from, to]\n"
                  "The errors of g and g' are measured between the nodes.",
              .form = &cbone_approximation, .parameters = parameters, .scheme = "spline",
              .columns = "error_max error_l2 derivative_error_l2", .refine = "n*2",
              .error = "error_max", .setup = setup, .measure = measure);
