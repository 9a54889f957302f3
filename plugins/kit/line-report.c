/* A field on a line, its extremes and its errors. */
#include <cbone/kit/elementary.h>
#include <cbone/kit/line.h>

void cbone_line_errors(CboneRun *run, const CboneLine *line, const double *f,
                       double (*exact)(void *data, double x), void *data)
{
    double *field = cbone_wants_fields(run) ? CBONE_NEW(run, double, line->mesh.points) : NULL;
    double worst = 0, square = 0;

    for (ptrdiff_t j = 0; j < line->mesh.points; j++) {
        const double truth = exact(data, cbone_mesh_x(&line->mesh, j)), error = f[j] - truth;

        worst = cbone_max(worst, fabs(error));
        square += cbone_line_volume(line, j) * error * error;
        if (field)
            field[j] = truth;
    }
    cbone_value(run, "error_max", isnan(square) ? NAN : worst);
    cbone_value(run, "error_l2", sqrt(square));
    if (field)
        cbone_field(run, (CboneField){.name = "exact", .data = field, .reference = true});
    cbone_free(run, field);
}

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

typedef struct {
    CboneRun *run;
    double t, (*exact)(CboneRun *run, double x, double t);
} Moment;

static double exact_then(void *data, double x)
{
    const Moment *moment = data;

    return moment->exact(moment->run, x, moment->t);
}

void cbone_line_report(CboneRun *run, const CboneLine *line, CboneField field, double t,
                       double (*built_in)(CboneRun *run, double x, double t))
{
    Moment moment = {run, t, cbone_has(run, "exact") ? typed : built_in};
    const double *f = field.data;
    double max = f[0], min = f[0];

    for (ptrdiff_t j = 1; j < line->mesh.points; j++) {
        max = fmax(max, f[j]);
        min = fmin(min, f[j]);
    }
    cbone_value(run, "max", max);
    cbone_value(run, "min", min);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &line->mesh});
    cbone_field(run, field);
    if (moment.exact)
        cbone_line_errors(run, line, f, exact_then, &moment);
}
