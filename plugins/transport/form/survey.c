/* A look over the whole domain and time span before any step: for formulas that fail, for the range
 * that f should keep to, and for the rates that bound a step. What is constant is sampled once.
 */
#include "work.h"

/* Samples in t, in x at later times for coefficients and for the source, and in f */
enum { TIMES = 97, PLACES = 257, SOURCE_PLACES = 13, LEVELS = 513 };

/* Every point at first; later as many as is quick. */
static ptrdiff_t stride_at(const CboneLine *line, int time)
{
    return time == 0 ? 1 : line->n / PLACES + 1;
}

static void widen(CboneTransport *equation, double f)
{
    equation->low = f < equation->low ? f : equation->low;
    equation->high = f > equation->high ? f : equation->high;
}

/* What an end can bring f to: its data, or what a slope builds up over the domain. */
static void widen_by_end(CboneTransport *equation, const CboneEnd *end, double f)
{
    for (int i = 0; i < (cbone_formula_uses(end->g, "t") ? MOMENTS : 1); i++) {
        const double g = cbone_end_data(end, transport_moment(equation, i, MOMENTS));
        const double built_up = f + end->outward * g / end->b * equation->line->length;

        widen(equation, end->a == 0 ? built_up : g / end->a);
    }
}

/* Follows a value under the source alone, by steps that are implicit where it damps. */
static void follow_source(CboneTransport *equation, double x, double f, double runaway)
{
    const double first_rate = fabs(cbone_transport_source_slope(equation, x, 0, f));

    for (int i = 1; i < TIMES; i++) {
        const double t = transport_moment(equation, i, TIMES),
                     dt = t - transport_moment(equation, i - 1, TIMES);
        const double rate = cbone_transport_source_slope(equation, x, t, f);
        const double s = equation->work->source_uses_f ? cbone_transport_source(equation, x, t, f)
                                                       : CBONE_EVAL(equation->source, x, t, f);

        f += dt * s / (1 + dt * fabs(rate));
        if (!isfinite(f) || (rate > 0 && fabs(f) > runaway) ||
            rate > 1e3 * (first_rate + 1 / equation->t_end))
            return; /* it runs away, and no step suits that */
        equation->reaction_rate = fmax(equation->reaction_rate, fabs(rate));
        equation->work->decay = fmax(equation->work->decay, -rate);
        widen(equation, f);
    }
}

/* From both ends of the range, at places spread over the line and where the source is strongest. */
static void widen_by_source(CboneRun *run, CboneTransport *equation)
{
    const CboneLine *line = equation->line;
    const double least = equation->low, most = equation->high;
    const double runaway = 1e3 * (least == 0 && most == 0 ? 1 : fabs(least) + fabs(most));
    const ptrdiff_t places = cbone_formula_uses(equation->source, "x") ? SOURCE_PLACES : 0;
    double strongest = 0, there = line->x0;

    for (ptrdiff_t j = 0; j < line->mesh.points; j++) {
        const double x = cbone_line_x(line, j);
        const double s = fabs(CBONE_EVAL(equation->source, x, 0, equation->work->f[j]));

        there = s > strongest ? x : there;
        strongest = fmax(strongest, s);
        if (j % 65536 == 0)
            cbone_progress(run, -1);
    }
    if (places && cbone_formula_uses(equation->source, "t"))
        follow_source(equation, transport_liveliest(equation, equation->source), most, runaway);
    for (ptrdiff_t k = 0; k <= places; k++) {
        const double x = k == places ? there : cbone_line_x(line, k * line->n / places);

        follow_source(equation, x, least, runaway);
        follow_source(equation, x, most, runaway);
    }
}

static void find_range(CboneRun *run, CboneTransport *equation)
{
    const CboneLine *line = equation->line;
    const double *f = equation->work->f;

    equation->low = equation->high = f[0];
    for (ptrdiff_t j = 0; j < line->mesh.points; j++)
        widen(equation, f[j]);
    equation->work->seen = cbone_array(run, 2);
    equation->work->seen[0] = equation->low;
    equation->work->seen[1] = equation->high;
    equation->work->first_span = equation->high - equation->low;
    for (ptrdiff_t j = 0; equation->flux && j < line->mesh.points; j++)
        cbone_eval(equation->flux, &f[j]);
    widen_by_end(equation, line->left, f[0]);
    widen_by_end(equation, line->right, f[line->right->point]);
    if (equation->source)
        widen_by_source(run, equation);
}

typedef struct {
    double slowest, fastest;    /* of c f + F'(f) over the range of f */
    double velocity, diffusion; /* the largest |u| and D */
} Extremes;

/* Finds the extremes of the flux's slope, and the inflections where that turns back. */
static void survey_flux(CboneRun *run, CboneTransport *equation, Extremes *extremes)
{
    CboneTransportWork *work = equation->work;
    const int levels = equation->flux ? LEVELS : 2;
    Inflection last = {equation->low, cbone_transport_flux_slope(equation, equation->low)};
    double trend = 0;

    work->inflections = CBONE_NEW(run, Inflection, levels);
    for (int i = 0; i < levels; i++) {
        const double f = equation->low + (equation->high - equation->low) * i / (levels - 1);
        const double speed = cbone_transport_flux_slope(equation, f), change = speed - last.speed;

        extremes->slowest = fmin(extremes->slowest, speed);
        extremes->fastest = fmax(extremes->fastest, speed);
        if (!(fabs(change) > 1e-7 * fabs(speed))) /* the noise of a numerical slope */
            continue;
        if (change * trend < 0)
            work->inflections[work->inflection_count++] = last;
        trend = change;
        last = (Inflection){f, speed};
    }
}

/* The rates at which cell j is emptied by the flow, and by diffusion through its two faces. */
static void survey_cell(CboneRun *run, CboneTransport *equation, ptrdiff_t j, double t,
                        Extremes *extremes)
{
    const CboneLine *line = equation->line;
    const CboneEnd *end = line->periodic ? NULL
                          : j == 0       ? line->left
                          : j == line->n ? line->right
                                         : NULL;
    double flow = 0, conductance = 0;

    extremes->velocity =
        fmax(extremes->velocity, fabs(transport_velocity_at(run, cbone_line_x(line, j), t)));
    extremes->diffusion =
        fmax(extremes->diffusion, transport_diffusion_at(run, cbone_line_x(line, j), t));
    for (int side = 0; side < 2; side++) {
        const double x = cbone_line_face(line, j + side), area = cbone_line_area(line, x);
        const double u = transport_velocity_at(run, x, t), D = transport_diffusion_at(run, x, t);
        const double speed = fmax(fabs(u + extremes->slowest), fabs(u + extremes->fastest));
        const bool wall = end && end->outward == 2 * side - 1;

        equation->speed = fmax(equation->speed, speed);
        extremes->diffusion = fmax(extremes->diffusion, D);
        flow = fmax(flow, area * speed);
        if (!wall)
            conductance += area * D / cbone_line_gap(line, j + side - 1);
        else if (end->kind == CBONE_END_ROBIN)
            conductance +=
                area * D * fabs(end->a / end->b) / 2; /* no neighbour swings against it */
        if (wall && end->kind == CBONE_END_ROBIN && D * fabs(end->a / end->b) < speed / 4 &&
            end->outward * (u + (end->outward > 0 ? extremes->slowest : extremes->fastest)) < 0)
            equation->courant_rate = fmax(equation->courant_rate, speed * fabs(end->a / end->b));
    }
    if (end && end->kind == CBONE_END_DIRICHLET)
        return;
    const double volume = cbone_line_volume(line, j);

    equation->courant_rate = fmax(equation->courant_rate, flow / (end ? 2 * volume : volume));
    equation->diffusion_rate = fmax(equation->diffusion_rate, conductance / (2 * volume));
}

static const CboneCoefficient *with_most(CboneRun *run, const CboneCoefficient *given, double most)
{
    CboneCoefficient *copy = CBONE_NEW(run, CboneCoefficient, 1);

    *copy = *given;
    copy->most = most;
    return copy;
}

static void find_rates(CboneRun *run, CboneTransport *equation)
{
    const CboneLine *line = equation->line;
    const CboneCoefficient *u = equation->velocity, *D = equation->diffusion;
    const bool uniform = !u->in_x && !D->in_x && !line->packed && !line->cylinder;
    Extremes extremes = {INFINITY, -INFINITY, 0, 0};

    survey_flux(run, equation, &extremes);
    for (int i = 0; i < (u->in_t || D->in_t ? TIMES : 1); i++) {
        const double t = transport_moment(equation, i, TIMES);

        survey_cell(run, equation, 0, t, &extremes);
        for (ptrdiff_t j = 1; j < line->n; j += uniform ? line->n : stride_at(line, i)) {
            survey_cell(run, equation, j, t, &extremes);
            if (j % 65536 == 0)
                cbone_progress(run, -1);
        }
        survey_cell(run, equation, line->mesh.points - 1, t, &extremes);
    }
    equation->velocity = with_most(run, u, extremes.velocity);
    equation->diffusion = with_most(run, D, extremes.diffusion);
}

static void warn_of_idle_end(CboneRun *run, const CboneTransport *equation, const CboneEnd *end)
{
    const double x = cbone_line_x(equation->line, end->point);

    if (end->kind == CBONE_END_DIRICHLET && equation->diffusion->most == 0 &&
        equation->nonlinearity == 0 && !equation->flux && !equation->velocity->in_t &&
        end->outward * transport_velocity_at(run, x, 0) > 1e-8 * equation->speed)
        cbone_warn(
            run,
            "the flow leaves at x=%g and nothing diffuses, so the value fixed there can only "
            "cause ripples; try %s=outflow",
            x, end->outward < 0 ? "left" : "right");
}

static void warn_of_hidden_source(CboneRun *run, const CboneTransport *equation)
{
    enum { GLANCES = 7 };
    const double f = equation->low + 0.618 * (equation->high - equation->low);

    for (int i = 0; i < (cbone_formula_uses(equation->source, "t") ? GLANCES : 1); i++)
        if (cbone_line_warn_if_hidden(run, equation->line, "source", equation->source,
                                      (double[]){0, transport_moment(equation, i, GLANCES), f}))
            return;
}

void transport_survey(CboneRun *run, CboneTransport *equation)
{
    find_range(run, equation);
    find_rates(run, equation);
    equation->pace = transport_pace(equation);
    if (equation->source)
        warn_of_hidden_source(run, equation);
    warn_of_idle_end(run, equation, equation->line->left);
    warn_of_idle_end(run, equation, equation->line->right);
}
