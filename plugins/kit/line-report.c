/* A field on a line, its extremes and its errors. */
#include <cbone/kit/line-report.h>
#include <math.h>

void cbone_line_check_exact(CboneRun *run, const CboneLine *line)
{
    for (ptrdiff_t j = 0; j < line->mesh.points && cbone_has(run, "exact"); j += line->n / 4096 + 1)
        CBONE_EVAL(cbone_formula(run, "exact"), cbone_line_x(line, j), cbone_real(run, "t_end"));
}

/* Where it has no value, as may happen at t = 0, the errors are NaN. */
static double typed(CboneRun *run, double x, double t)
{
    return cbone_eval_unchecked(cbone_formula(run, "exact"), (double[]){x, t});
}

void cbone_line_report(CboneRun *run, const CboneLine *line, CboneField field, double t,
                       double (*built_in)(CboneRun *run, double x, double t))
{
    double (*exact)(CboneRun *, double, double) = cbone_has(run, "exact") ? typed : built_in;
    const double *f = field.data;
    double max = f[0], min = f[0], worst = 0, square = 0;

    for (ptrdiff_t j = 1; j < line->mesh.points; j++) {
        max = fmax(max, f[j]);
        min = fmin(min, f[j]);
    }
    cbone_value(run, "max", max);
    cbone_value(run, "min", min);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &line->mesh});
    cbone_field(run, field);
    if (!exact)
        return;
    double *truth = CBONE_NEW(run, double, line->mesh.points);

    for (ptrdiff_t j = 0; j < line->mesh.points; j++) {
        truth[j] = exact(run, cbone_line_x(line, j), t);
        worst = fmax(worst, fabs(f[j] - truth[j]));
        square += cbone_line_volume(line, j) * (f[j] - truth[j]) * (f[j] - truth[j]);
    }
    cbone_value(run, "error_max", isnan(square) ? NAN : worst);
    cbone_value(run, "error_l2", sqrt(square));
    if (cbone_wants_fields(run))
        cbone_field(run, (CboneField){.name = "exact", .data = truth, .reference = true});
    cbone_free(run, truth);
}
