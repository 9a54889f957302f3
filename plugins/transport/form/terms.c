/* The terms of the equation, evaluated where a scheme wants them. */
#include "work.h"

const CboneCoefficient *cbone_coefficient_read(CboneRun *run, const char *name)
{
    CboneCoefficient *coefficient = CBONE_NEW(run, CboneCoefficient, 1);

    coefficient->formula = cbone_formula(run, name);
    coefficient->in_x = cbone_formula_uses(coefficient->formula, "x");
    coefficient->in_t = cbone_formula_uses(coefficient->formula, "t");
    if (!cbone_formula_constant(coefficient->formula, &coefficient->value))
        coefficient->value = NAN;
    return coefficient;
}

double transport_velocity_at(CboneRun *run, double x, double t)
{
    const CboneTransport *equation = cbone_transport_of(run);

    return CBONE_EVAL(equation->velocity->formula, cbone_line_wrap(equation->line, x), t);
}

double transport_diffusion_at(CboneRun *run, double x, double t)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneCoefficient *diffusion = equation->diffusion;
    const double place = cbone_line_wrap(equation->line, x);
    const double D = CBONE_EVAL(diffusion->formula, place, t);

    if (D < 0)
        cbone_refuse(run, "diffusion is %g%s%s; it must be 0 or more everywhere", D,
                     diffusion->in_x ? cbone_format(run, " at x=%g", place) : "",
                     diffusion->in_t ? cbone_format(run, " when t=%g", t) : "");
    return D;
}

typedef double (*Evaluate)(CboneRun *run, double x, double t);

static void sample(CboneRun *run, const CboneCoefficient *coefficient, Evaluate at,
                   CbonePlaces places, double t, double *values)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const bool faces = places == CBONE_AT_FACES;
    const ptrdiff_t n = line->n, count = line->mesh.points + (faces && !line->periodic);

    for (ptrdiff_t j = 0; j < count; j++)
        values[j] = j > 0 && !coefficient->in_x
                        ? values[0]
                        : at(run, faces ? cbone_line_face(line, j) : cbone_line_x(line, j), t);
    for (ptrdiff_t k = 0; k < CBONE_GHOSTS; k++) { /* the formula may have no value out there */
        values[-1 - k] = line->periodic ? values[n - 1 - k] : values[0];
        values[count + k] = line->periodic ? values[k] : values[count - 1];
    }
    if (!faces && at == transport_velocity_at)
        cbone_line_extrapolate(line, values, CBONE_GHOSTS);
}

static const double *sampled(CboneRun *run, const CboneCoefficient *coefficient, Evaluate at,
                             Samples *both, CbonePlaces places, double t)
{
    Samples *samples = &both[places == CBONE_AT_FACES];

    for (int i = 0; i < 2; i++)
        if (samples->values[i] && (!coefficient->in_t || samples->t[i] == t)) {
            samples->latest = i;
            return samples->values[i];
        }
    const int i = samples->latest = !samples->latest;
    const ptrdiff_t size = cbone_transport_levels(run)->n + MARGIN + MARGIN;

    if (!samples->values[i])
        samples->values[i] = CBONE_NEW(run, double, size) + MARGIN;
    samples->t[i] = t;
    sample(run, coefficient, at, places, t, samples->values[i]);
    return samples->values[i];
}

const double *cbone_transport_velocity(CboneRun *run, CbonePlaces places, double t)
{
    return sampled(run, cbone_transport_of(run)->velocity, transport_velocity_at,
                   work_of(run)->velocity, places, t);
}

const double *cbone_transport_diffusion(CboneRun *run, CbonePlaces places, double t)
{
    return sampled(run, cbone_transport_of(run)->diffusion, transport_diffusion_at,
                   work_of(run)->diffusion, places, t);
}

/* A formula whose last variable is f. Notes where it first fails for an f that has not blown up. */
static double noted(const CboneTransport *equation, CboneFormula *formula, const double *at,
                    int count)
{
    CboneTransportWork *work = equation->work;
    const double value = cbone_eval_unchecked(formula, at);

    if (!isfinite(value) && isfinite(at[count - 1]) && !work->undefined.formula) {
        work->undefined.formula = formula;
        work->undefined.value = value;
        for (int i = 0; i < count; i++)
            work->undefined.at[i] = at[i];
    }
    return value;
}

/* Its derivative in f, by a central difference, or one-sided at the edge of its domain. */
static double slope(const CboneTransport *equation, CboneFormula *formula, double *at, int count)
{
    const double f = at[count - 1], range = equation->work->first_span;
    const double h = 4e-6 * fmax(fabs(f), range > 0 ? range / 16 : 1e-3);

    at[count - 1] = f + h;
    const double above = cbone_eval_unchecked(formula, at);

    at[count - 1] = f - h;
    const double below = cbone_eval_unchecked(formula, at);

    if (isfinite(above) && isfinite(below))
        return (above - below) / (2 * h);
    at[count - 1] = f;
    const double here = noted(equation, formula, at, count);

    return isfinite(above) ? (above - here) / h : (here - below) / h;
}

/* The nearest value that the solution should take. Ghosts and ripples may stray beyond those to
 * where F has no value, as f^1.5 has none below 0; there it is continued along its tangent. */
static double within_range(const CboneTransport *equation, double f)
{
    return f < equation->low ? equation->low : f > equation->high ? equation->high : f;
}

static double general_flux(const CboneTransport *equation, double f)
{
    const double F = cbone_eval_unchecked(equation->flux, &f), edge = within_range(equation, f);

    if (isfinite(F))
        return F;
    if (!isnan(F) || edge == f)
        return noted(equation, equation->flux, &f, 1);
    return noted(equation, equation->flux, &edge, 1) +
           slope(equation, equation->flux, (double[]){edge}, 1) * (f - edge);
}

static double general_slope(const CboneTransport *equation, double f)
{
    const double edge = within_range(equation, f);
    const bool strayed = edge != f && isnan(cbone_eval_unchecked(equation->flux, &f));

    return slope(equation, equation->flux, (double[]){strayed ? edge : f}, 1);
}

double cbone_transport_flux(const CboneTransport *equation, double f)
{
    return equation->nonlinearity * f * f / 2 + (equation->flux ? general_flux(equation, f) : 0);
}

double cbone_transport_flux_slope(const CboneTransport *equation, double f)
{
    return equation->nonlinearity * f + (equation->flux ? general_slope(equation, f) : 0);
}

double cbone_transport_source(const CboneTransport *equation, double x, double t, double f)
{
    return equation->source ? noted(equation, equation->source, (double[]){x, t, f}, 3) : 0;
}

double cbone_transport_source_slope(const CboneTransport *equation, double x, double t, double f)
{
    return equation->work->source_uses_f ? slope(equation, equation->source, (double[]){x, t, f}, 3)
                                         : 0;
}
