/* The transport equation on linear elements: R, and its Jacobian. With hat functions phi,
 *
 *   R[j] = int phi_j' (flux - D f_x) + int phi_j s - what leaves through an end
 *
 * phi_j' is constant on an element, so the first integral is a mean flux that leaves one point's
 * cell and enters its neighbour's. Mass is conserved whatever the quadrature.
 */
#include "theta.h"

static Medium medium_at(CboneRun *run, const CboneTransport *equation, double x, double t)
{
    const CboneCoefficient *u = equation->velocity, *D = equation->diffusion;
    const Medium medium = {isnan(u->value) ? CBONE_EVAL(u->formula, x, t) : u->value,
                           isnan(D->value) ? CBONE_EVAL(D->formula, x, t) : D->value};

    if (medium.diffusion < 0)
        cbone_refuse(run, "diffusion is %g at x=%g when t=%g; it must be 0 or more everywhere",
                     medium.diffusion, x, t);
    return medium;
}

static Element sample_element(CboneRun *run, const Theta *theta, ptrdiff_t j, double t)
{
    const CboneLine *line = theta->equation->line;
    const int points = theta->rule.points == 2 ? 2 : 1;
    const double x = cbone_line_x(line, j), h = cbone_line_gap(line, j);
    const double weight = cbone_line_area(line, x + h / 2) / points;
    Element element = {{0, 0}, 0};

    for (int i = 0; i < points; i++) {
        const double at = points == 2 ? theta->rule.at[i] : 0.5;
        const Medium medium = medium_at(run, theta->equation, x + at * h, t);

        element.velocity[0] += weight * medium.velocity * (1 - at);
        element.velocity[1] += weight * medium.velocity * at;
        element.conductance += weight * medium.diffusion / h;
    }
    return element;
}

void theta_sample(CboneRun *run, Theta *theta, double t)
{
    const CboneTransport *equation = theta->equation;
    const CboneLine *line = equation->line;
    const ptrdiff_t count = theta->alike ? 1 : line->n;

    if (!theta->elements)
        theta->elements = CBONE_NEW(run, Element, count);
    else if (t == theta->sampled_at || !(equation->velocity->in_t || equation->diffusion->in_t))
        return;
    theta->sampled_at = t;
    for (ptrdiff_t j = 0; j < count; j++) {
        theta->elements[j] = sample_element(run, theta, j, t);
        if (j % 65536 == 65535)
            cbone_progress(run, -1);
    }
    for (int side = 0; side < 2 && !line->periodic; side++)
        theta->walls[side] = medium_at(run, equation, line->x0 + side * line->length, t);
}

/* The terms that depend on f, at one place, with their derivatives if `slopes`. */
typedef struct {
    double x, f, flux, flux_slope, source, source_slope;
} Sample;

static inline Sample sample_at(const Theta *theta, double x, double t, double f, bool slopes)
{
    const CboneTransport *equation = theta->equation;
    const double c = equation->nonlinearity;
    Sample sample = {x, f, .flux = c * f * f / 2, .flux_slope = c * f};

    if (equation->flux) {
        sample.flux = cbone_transport_flux(equation, f);
        sample.flux_slope = slopes ? cbone_transport_flux_slope(equation, f) : 0;
    }
    if (equation->source) {
        sample.source = cbone_transport_source(equation, x, t, f);
        if (slopes && !theta->linear)
            sample.source_slope = cbone_transport_source_slope(equation, x, t, f);
    }
    return sample;
}

static inline Sample sample_point(const Theta *theta, const double *f, ptrdiff_t j, double t,
                                  bool slopes)
{
    const double x = cbone_mesh_x(&theta->equation->line->mesh, j), value = f ? f[j] : 0;

    return theta->rule.trapezoid > 0 ? sample_at(theta, x, t, value, slopes)
                                     : (Sample){.x = x, .f = value};
}

/* What one side gives a point: its rate, the derivative by the neighbour, and the sum of both. */
typedef struct {
    double rate, by_other, by_both;
} Part;

/* What element j gives its ends a and b. */
static inline void integrate(const Theta *theta, ptrdiff_t j, const Sample *a, const Sample *b,
                             double t, bool slopes, Part parts[2])
{
    const CboneLine *line = theta->equation->line;
    const Element *element = &theta->elements[theta->alike ? 0 : j];
    const double h = line->packed ? cbone_line_gap(line, j) : line->dx, w = theta->rule.trapezoid;
    double flux = w * (a->flux + b->flux) / 2;
    double by_a = w * a->flux_slope / 2, by_b = w * b->flux_slope / 2;
    Part source[2] = {{w * a->source, 0, w * a->source_slope},
                      {w * b->source, 0, w * b->source_slope}};

    for (int i = 0; i < theta->rule.points; i++) {
        const double at = theta->rule.at[i], weight = (1 - w) / theta->rule.points;
        const Sample s = sample_at(theta, a->x + at * h, t, a->f + at * (b->f - a->f), slopes);

        flux += weight * s.flux;
        by_a += weight * (1 - at) * s.flux_slope;
        by_b += weight * at * s.flux_slope;
        for (int side = 0; side < 2; side++) {
            const double hat = side ? at : 1 - at;

            source[side].rate += 2 * weight * hat * s.source;
            source[side].by_other += 2 * weight * hat * (1 - hat) * s.source_slope;
            source[side].by_both += 2 * weight * hat * s.source_slope;
        }
    }
    const double area = cbone_line_area(line, a->x + h / 2);
    const double half_a = h / 2 * cbone_line_area(line, a->x + h / 4);
    const double half_b = h / 2 * cbone_line_area(line, a->x + 3 * h / 4);

    flux = area * flux + element->velocity[0] * a->f + element->velocity[1] * b->f -
           element->conductance * (b->f - a->f);
    by_a = area * by_a + element->velocity[0];
    by_b = area * by_b + element->velocity[1];
    parts[0] = (Part){half_a * source[0].rate - flux,
                      half_a * source[0].by_other + element->conductance - by_b,
                      half_a * source[0].by_both - (by_a + by_b)};
    parts[1] = (Part){half_b * source[1].rate + flux,
                      half_b * source[1].by_other + element->conductance + by_a,
                      half_b * source[1].by_both + (by_a + by_b)};
}

/* Only diffusion brings in the condition at an end. That is too weak if the inflow outruns it over
 * half an element, unless the condition bounds the flux itself, as at a closed wall. */
double theta_end_penalty(const Theta *theta, const CboneEnd *end, double inflow)
{
    const CboneLine *line = theta->equation->line;
    const double D = theta->walls[end->outward > 0].diffusion;
    const double h = cbone_line_gap(line, end->outward > 0 ? line->n - 1 : 0);

    return end->outward * D * end->a / end->b >= inflow / 2 ? 0 : fmax(inflow * h / 2 - D, 0);
}

/* What enters through an end that is not Dirichlet. The penalty is on the difference between the
 * element's slope and the end's; in full, it makes the row f_t = -u f_x with the latter. */
static Part through_end(const Theta *theta, const CboneEnd *end, const double *level, double t)
{
    const CboneTransport *equation = theta->equation;
    const CboneLine *line = equation->line;
    const Medium wall = theta->walls[end->outward > 0];
    const double f = level ? level[end->point] : 0;
    const double inner = level ? level[end->point - end->outward] : 0;
    const double area = cbone_line_area(line, cbone_line_x(line, end->point));
    const double h = cbone_line_gap(line, end->outward > 0 ? line->n - 1 : 0);
    const double inflow = -end->outward * (wall.velocity + cbone_transport_flux_slope(equation, f));
    const double penalty = theta_end_penalty(theta, end, inflow);
    const double diffusion = end->outward * (wall.diffusion + penalty);
    const double carried = -end->outward * (wall.velocity * f + cbone_transport_flux(equation, f));

    return (Part){
        area * (carried + diffusion * cbone_end_slope(end, t, f) + penalty * (inner - f) / h),
        area * penalty / h, area * (inflow - diffusion * end->a / end->b)};
}

static void finish_end(const Theta *theta, const CboneEnd *end, const double *f, double t,
                       double *rate, CboneRow *row)
{
    if (end->kind == CBONE_END_DIRICHLET) {
        *rate = 0;
        *row = (CboneRow){0, 0, 0};
        return;
    }
    const Part part = through_end(theta, end, f, t);

    *rate += part.rate;
    *(end->outward > 0 ? &row->lower : &row->upper) += part.by_other;
    row->diagonal += part.by_both;
}

void theta_rates(const Theta *theta, const double *f, double t, ptrdiff_t from, ptrdiff_t count,
                 double *rates, CboneRow *rows)
{
    const CboneLine *line = theta->equation->line;
    const ptrdiff_t n = theta->n, before = from > 0 ? from - 1 : n - 1;
    Sample here = sample_point(theta, f, from, t, rows);
    Part parts[2] = {{0, 0, 0}, {0, 0, 0}};

    if (from > 0 || line->periodic) {
        const Sample behind = sample_point(theta, f, before, t, rows);

        integrate(theta, before, &behind, &here, t, rows, parts);
    }
    for (ptrdiff_t j = from; j < from + count; j++) {
        const Part left = parts[1];

        if (j < line->n) {
            const Sample ahead = sample_point(theta, f, j + 1 < n ? j + 1 : 0, t, rows);

            integrate(theta, j, &here, &ahead, t, rows, parts);
            here = ahead;
        } else {
            parts[0] = (Part){0, 0, 0};
        }
        double rate = left.rate + parts[0].rate;
        CboneRow row = {left.by_other, left.by_both + parts[0].by_both, parts[0].by_other};

        if (!line->periodic && (j == 0 || j == line->n))
            finish_end(theta, j == 0 ? line->left : line->right, f, t, &rate, &row);
        if (rates)
            rates[j - from] = rate;
        if (rows)
            rows[j - from] = row;
    }
}
