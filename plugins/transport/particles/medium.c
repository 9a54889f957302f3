/* The coefficients and the walls as particles meet them, and the step that they allow. */
#include "walk.h"

#include <float.h>

/* With a f + b f_x = 0, the flux u f - D f_x is (u + D a/b) f. */
static double loss_at(CboneRun *run, const Walk *walk, const CboneEnd *end)
{
    const char *side = end->outward < 0 ? "left" : "right";
    const double u = walk->u.values[end->point], D = walk->D.values[end->point];
    const double kappa = end->outward * (u + (end->b != 0 ? D * end->a / end->b : 0));
    double g;

    if (!cbone_formula_constant(end->g, &g) || g != 0)
        cbone_decline(run,
                      "particles cannot do %s=%.60s, as walls only reflect or absorb them: g must "
                      "be 0; crank-nicolson and fem can",
                      side, cbone_text(run, side));
    if (end->kind == CBONE_END_DIRICHLET)
        return DBL_MAX;
    if (fabs(kappa) <= 1e-12 * walk->equation->velocity->most)
        return 0;
    if (kappa < 0)
        cbone_decline(run,
                      "particles cannot do %s=%.60s, which lets f flow in; a wall that reflects is "
                      "%s=robin:%.10g,%.10g,0 here, and crank-nicolson and fem can do any",
                      side, cbone_text(run, side), side, u, 0 - D);
    return fmin(kappa / D, DBL_MAX);
}

void look_up(CboneRun *run, Walk *walk, double t)
{
    const CboneLine *line = walk->equation->line;

    walk->u = profile_of(line, cbone_transport_velocity(run, CBONE_AT_POINTS, t));
    walk->D = profile_of(line, cbone_transport_diffusion(run, CBONE_AT_POINTS, t));
    if (!line->periodic) {
        walk->loss[0] = loss_at(run, walk, line->left);
        walk->loss[1] = loss_at(run, walk, line->right);
    }
}

/* Any step is exact with constant coefficients and no walls. Otherwise a step is to span less than
 * a hundredth of the domain or so, and shrinks with dx. */
static double automatic_step(CboneRun *run, const Walk *walk)
{
    const CboneTransport *equation = walk->equation;
    const double n = (double)equation->line->n, flow = cbone_transport_step(run, 0.5, INFINITY);

    if (!(cbone_needs(run) & (CBONE_VARYING | CBONE_WALLS)))
        return isfinite(flow) ? flow : equation->t_end / 128;
    return fmin(fmin(flow, cbone_transport_step(run, INFINITY, n / 256)),
                cbone_profile_step(&walk->D));
}

static void check_step(CboneRun *run, const Walk *walk)
{
    const CboneTransport *equation = walk->equation;
    const double drift = equation->velocity->most * walk->dt, length = equation->line->length;
    const double spread = sqrt(2 * equation->diffusion->most * walk->dt);

    if (!(drift + spread < 1e9 * equation->line->dx))
        cbone_decline(run, "a step of dt=%g is so long that rounding loses the particles; lower dt",
                      walk->dt);
    if (!equation->line->periodic && spread > 0 && drift + 4 * spread > length)
        cbone_warn(run, "with dt=%g one step can reach both walls, which biases f; lower dt",
                   walk->dt);
    cbone_profile_check_step(run, &walk->D);
}

void start_clock(CboneRun *run, Walk *walk)
{
    cbone_transport_sample_with(run, automatic_step(run, walk), INFINITY);
    walk->dt = cbone_clock(run)->dt;
    check_step(run, walk);
}
