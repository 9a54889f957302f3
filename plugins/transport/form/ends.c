/* The ends of a transport problem: their ghost points, and their half cells in flux form. */
#include "work.h"

/* An end and the next point in, at one time. */
typedef struct {
    const CboneTransport *equation;
    const CboneEnd *end;
    double x, gap, t;
    double f, f_in, u, D;
    double speed; /* of waves between the two, along +x */
} Edge;

static Edge edge_of(CboneRun *run, const CboneEnd *end, double t, double f, double f_in)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double x = cbone_line_x(equation->line, end->point);
    const double gap = cbone_line_gap(equation->line, end->point - (end->outward > 0));
    Edge edge = {equation,
                 end,
                 x,
                 gap,
                 t,
                 f,
                 f_in,
                 transport_velocity_at(run, x, t),
                 transport_diffusion_at(run, x, t),
                 0};

    if (fabs(f - f_in) > 1e-6 * fmax(fabs(f), transport_span(equation)))
        edge.speed =
            edge.u +
            (cbone_transport_flux(equation, f) - cbone_transport_flux(equation, f_in)) / (f - f_in);
    else
        edge.speed = edge.u + cbone_transport_flux_slope(equation, f);
    return edge;
}

/* Whether diffusion is what carries the condition in: the mesh resolves its layer, or the
 * condition is in effect one on the total flux, or nothing flows. */
static bool sets_the_flux(const Edge *edge)
{
    const double speed = fabs(edge->speed);

    return speed * edge->gap <= 2 * edge->D || speed <= 1e-8 * edge->equation->speed ||
           speed <= 4 * edge->D * fabs(edge->end->a / edge->end->b) ||
           cbone_line_area(edge->equation->line, edge->x) == 0;
}

/* A straight line suits only a flow that leaves freely. */
static void level_off(CboneRun *run, const CboneEnd *end, double t, double *level)
{
    double *f = level + end->point;
    const Edge edge = edge_of(run, end, t, f[0], f[-end->outward]);
    const bool diffuses = edge.D > 0 && sets_the_flux(&edge);

    if (!diffuses && edge.speed * end->outward > 0)
        return;
    for (ptrdiff_t k = 1; k <= CBONE_GHOSTS; k++)
        f[k * end->outward] = diffuses ? f[-k * end->outward] : f[0];
}

void cbone_transport_ghosts(CboneRun *run, double t, double *level)
{
    const CboneLine *line = cbone_transport_of(run)->line;

    if (level == work_of(run)->levels.fp)
        work_of(run)->ghosts_trapped = false;
    cbone_line_ghosts(line, t, level, CBONE_GHOSTS);
    if (line->left->kind == CBONE_END_OUTFLOW)
        level_off(run, line->left, t, level);
    if (line->right->kind == CBONE_END_OUTFLOW)
        level_off(run, line->right, t, level);
}

/* The half cell balances the true flux at the end against the scheme's at its face. For third
 * order, the end and its neighbour share that balance as 5 to 1, as in Gregory's rule. */
static double rate_by_balance(const Edge *edge, const double flows[2], bool third_order)
{
    const CboneLine *line = edge->equation->line;
    const double flux = edge->u * edge->f + cbone_transport_flux(edge->equation, edge->f) -
                        edge->D * cbone_end_slope(edge->end, edge->t, edge->f);
    const double gain = -edge->end->outward * (cbone_line_area(line, edge->x) * flux - flows[0]);
    const double next_gain = -edge->end->outward * (flows[0] - flows[1]);

    return third_order ? (12 * gain - next_gain) / (5 * edge->gap)
                       : gain / cbone_line_volume(line, edge->end->point);
}

/* Where the flow rules, f_t = -G_x: upwind if it leaves, and with the end's own f_x if it enters.
 */
static double rate_by_flow(CboneRun *run, const Edge *edge)
{
    const CboneLine *line = edge->equation->line;
    const double step = -edge->end->outward * edge->gap, x = edge->x;
    const double slope = cbone_end_slope(edge->end, edge->t, edge->f);
    const double G = edge->u * edge->f + cbone_transport_flux(edge->equation, edge->f);
    const double area = cbone_line_area(line, x), face = cbone_line_area(line, x + step / 2);
    const double inner =
        face * transport_diffusion_at(run, x + step / 2, edge->t) * (edge->f_in - edge->f) / step;
    const double spreading = edge->end->outward * (area * edge->D * slope - inner) /
                             cbone_line_volume(line, edge->end->point);
    double u[4];

    for (int k = 0; k < 4; k++)
        u[k] = transport_velocity_at(run, x + k * step / 3, edge->t);
    if (edge->speed * step < 0) {
        const double G_in = u[3] * edge->f_in + cbone_transport_flux(edge->equation, edge->f_in);

        return spreading - (cbone_line_area(line, x + step) * G_in - area * G) / (face * step);
    }
    const double u_x = (18 * (u[1] - u[0]) - 9 * (u[2] - u[0]) + 2 * (u[3] - u[0])) / (2 * step);

    return spreading - u_x * edge->f - (line->cylinder ? G / x : 0) -
           (edge->u + cbone_transport_flux_slope(edge->equation, edge->f)) * slope;
}

void transport_balance_end(CboneRun *run, const CboneBalance *balance, const CboneStage *stage,
                           const CboneEnd *end, const double flows[2])
{
    if (end->kind == CBONE_END_DIRICHLET)
        return;
    const ptrdiff_t j = end->point;
    const double f = stage->from[j], f_in = stage->from[j - end->outward];
    const bool third_order = balance->stages == 3;
    Edge edge = edge_of(run, end, stage->t, f, f_in);
    const bool leaves = edge.speed * end->outward > 0;
    const bool balanced = sets_the_flux(&edge) || (leaves && third_order);
    double rate = balanced ? rate_by_balance(&edge, flows, third_order) : rate_by_flow(run, &edge);
    double s = cbone_transport_source(edge.equation, edge.x, stage->t, f);

    if (balance->centred) {
        edge = edge_of(run, end, stage->t + stage->dt / 2, f + stage->dt / 2 * (rate + s), f_in);
        s = cbone_transport_source(edge.equation, edge.x, edge.t, edge.f);
        if (!balanced && !leaves)
            rate = rate_by_flow(run, &edge);
    }
    const double next = f + stage->dt * (rate + s);

    stage->to[j] = stage->keep ? next + stage->keep * (stage->base[j] - next) : next;
}
