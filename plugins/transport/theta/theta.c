/* The theta method: setting it up, warning of what it does badly, and choosing the kind of step. */
#include "theta.h"

enum { STRIDE = 64 };

/* The midpoint rule alone gives the shortest wave no mass. Without diffusion nothing else would
 * determine it; this much does, and changes the rest about as little as rounding then changes it.
 */
#define LEAST_LUMPING 1e-8

/* Crank-Nicolson damps the shortest wave by exp(-1/(3 alpha)) a step at least, for large alpha.
 * This dt makes that exp(-21) by t_end, and the errors in time about those in space. */
double cbone_transport_implicit_step(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);

    return fmin(cbone_transport_step(run, 0.5, INFINITY),
                sqrt(equation->t_end / equation->diffusion_rate) / 8);
}

/* How much of the shortest wave is left at t_end, with its sign changing at each step. */
static void warn_of_ringing(CboneRun *run, const Theta *theta, double lumping)
{
    const CboneTransport *equation = theta->equation;
    const double *f = cbone_transport_levels(run)->f;
    const double alpha = equation->diffusion_rate * theta->dt, weight = theta->rule.theta;
    const double gain = (lumping - 4 * alpha * (1 - weight)) / (lumping + 4 * alpha * weight);
    const double left = pow(fabs(gain), (double)cbone_clock(run)->steps);
    double sawtooth = 0;

    if (!(gain < 0 && weight >= 0.5 && left > 0.01) || cbone_clock(run)->steps == 0)
        return;
    for (ptrdiff_t j = 1; j < theta->n - 1; j++)
        sawtooth = fmax(sawtooth, fabs(f[j - 1] - 2 * f[j] + f[j + 1]) / 4);
    if (left * sawtooth > 0.01 * (equation->high - equation->low))
        cbone_warn(run,
                   "at D dt/dx^2 = %.3g the sharp edges of f will ring instead of dying away; try "
                   "dt=%.2g, or fem:theta=1",
                   alpha, cbone_transport_implicit_step(run));
}

static void warn_of_layer(CboneRun *run, const Theta *theta, const CboneEnd *end)
{
    const CboneLine *line = theta->equation->line;
    const Medium wall = theta->walls[end->outward > 0];
    const double f = cbone_transport_levels(run)->f[end->point];
    const double speed = wall.velocity + cbone_transport_flux_slope(theta->equation, f);
    const double h = cbone_line_gap(line, end->outward > 0 ? line->n - 1 : 0);
    const char *side = end->outward > 0 ? "right" : "left";

    if (end->kind == CBONE_END_DIRICHLET && end->outward * speed * h > 2.001 * wall.diffusion)
        cbone_warn(run,
                   "%s fixes f where the flow leaves, in a layer thinner than the mesh, so wiggles "
                   "may spread upstream; use %s=outflow, or make |u| dx < 2 D there",
                   side, side);
}

/* A step that is implicit in a growing source turns f over once theta dt ds/df reaches 1. */
static void warn_of_growth(CboneRun *run, const Theta *theta)
{
    const CboneTransport *equation = theta->equation;
    const double *f = cbone_transport_levels(run)->f;
    double fastest = 0;

    if (theta->linear || !(theta->dt * equation->reaction_rate > 1))
        return;
    for (ptrdiff_t j = 0; j < theta->n; j++)
        fastest =
            fmax(fastest,
                 cbone_transport_source_slope(equation, cbone_line_x(equation->line, j), 0, f[j]));
    if (theta->dt * fastest > 1)
        cbone_warn(run,
                   "the source makes f grow at a rate of %.3g, which dt=%g cannot follow; try "
                   "dt=%.2g",
                   fastest, theta->dt, 0.1 / fastest);
}

/* Under a penalty, the row of an end decides its value alone. If the slope there changes, mass off
 * its diagonal would make that first order. */
static void lump_inflow_end(Theta *theta, const CboneEnd *end)
{
    const CboneTransport *equation = theta->equation;
    const bool may_turn = equation->velocity->in_t || equation->flux || equation->nonlinearity != 0;
    const double inflow =
        may_turn ? equation->speed : -end->outward * theta->walls[end->outward > 0].velocity;
    const bool gives_slope = end->kind == CBONE_END_ROBIN || end->kind == CBONE_END_NEUMANN;
    CboneRow *row = (CboneRow *)&theta->mass.row[end->outward > 0 ? theta->mass.count - 1 : 0];

    if (gives_slope && theta_end_penalty(theta, end, inflow) > 0)
        row->lower = row->upper = 0;
}

CboneStatus theta_factor(CboneRun *run, Theta *theta, const CboneRow *rows, ptrdiff_t count)
{
    const CboneRows matrix = {rows, count, theta->equation->line->periodic, .summed = true};

    if (cbone_tridiagonal_factor(theta->direct, matrix))
        return CBONE_CONTINUE;
    return cbone_stop(run, CBONE_FAILED,
                      "the matrix of the step from t=%g is singular to rounding; try a dt below %g",
                      cbone_clock(run)->t, theta->dt);
}

CboneStatus cbone_theta_discretize(CboneRun *run, const CboneThetaRule *rule, double limit)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneCoefficient *u = equation->velocity, *D = equation->diffusion;
    const CboneLine *line = equation->line;
    const double automatic = cbone_transport_implicit_step(run);
    Theta *theta = *(Theta **)cbone_state(run) = CBONE_NEW(run, Theta, 1);
    double lumping = rule->trapezoid; /* the rule's mean of (1 - 2x)^2 */

    for (int i = 0; i < rule->points; i++)
        lumping += (1 - rule->trapezoid) / rule->points * pow(1 - 2 * rule->at[i], 2);
    if (D->most == 0 || rule->theta == 0)
        lumping = fmax(lumping, LEAST_LUMPING);
    cbone_transport_sample_with(run, limit > 0 ? fmin(automatic, limit / 2) : automatic, limit);
    *theta = (Theta){
        .equation = equation,
        .rule = *rule,
        .n = line->mesh.points,
        .dt = cbone_clock(run)->dt,
        .linear = !(cbone_needs(run) & CBONE_NONLINEAR) &&
                  !(equation->source && cbone_formula_uses(equation->source, "f")),
        .alike = !u->in_x && !D->in_x && !line->packed && !line->cylinder,
        .mass = cbone_line_matrix(run, line, (CboneLineTerms){.mass = 1, .lumping = lumping}),
        .direct = cbone_tridiagonal_new(run, line->mesh.points)};
    theta->steady = theta->linear && !u->in_t && !D->in_t;
    theta_sample(run, theta, 0);
    warn_of_ringing(run, theta, lumping);
    for (int side = 0; side < 2; side++) {
        lump_inflow_end(theta, side ? line->right : line->left);
        warn_of_layer(run, theta, side ? line->right : line->left);
    }
    warn_of_growth(run, theta);
    if (!theta->steady || cbone_has(run, "solver"))
        return theta_newton_prepare(run, theta);
    if (isinf(limit) && !equation->source)
        cbone_stride(run, STRIDE);
    return theta_steady_prepare(run, theta);
}

static Theta *theta_of(CboneRun *run)
{
    return *(Theta **)cbone_state(run);
}

CboneStatus cbone_theta_leap(CboneRun *run, int64_t steps)
{
    Theta *theta = theta_of(run);
    const CboneLevels *at = cbone_transport_levels(run);
    const int64_t first = cbone_clock(run)->step;

    for (int64_t step = first; step < first + steps; step++)
        theta_steady_step(theta, step == first ? at->f : at->fp, (double)step * theta->dt,
                          (double)(step + 1) * theta->dt, at->fp);
    return CBONE_CONTINUE;
}

CboneStatus cbone_theta_next(CboneRun *run)
{
    Theta *theta = theta_of(run);

    return theta->matrix ? theta_newton_step(run, theta) : cbone_theta_leap(run, 1);
}

void cbone_theta_report(CboneRun *run)
{
    const Theta *theta = theta_of(run);
    const double steps = fmax((double)cbone_clock(run)->step, 1);

    if (!theta->linear)
        cbone_value(run, "newton_per_step", theta->totals->newton / steps);
    if (theta->system) {
        cbone_value(run, "iterations_per_step", theta->totals->iterations / steps);
        cbone_value(run, "solver_error", theta->totals->error);
    }
}
