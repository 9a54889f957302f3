/* A random walk. Each particle carries a share of f, with its sign, and f is their projection on
 * the mesh's hat functions. The noise is of order sqrt(n/count), and the bias of order dt + dx^2.
 *
 *   X <- X + (u + D_x) dt + sqrt(2 D dt) N(0,1)
 *
 * A path may touch a wall even if it ends inside. Given its ends, at a and b beyond the wall, its
 * furthest reach is sampled exactly, and the wall pushes it back by that much:
 *
 *   push = max(0, a + b + sqrt((b - a)^2 - 4 D dt ln U))/2
 *
 * If the boundary condition lets a flux kappa f out, the weight then falls by exp(-kappa push/D).
 * So kappa = 0 reflects, and f = 0 absorbs.
 */
#include <cbone/forms/transport.h>
#include <cbone/kit/elementary.h>
#include <cbone/kit/random.h>
#include <cbone/kit/swarm.h>

static const CboneParameter parameters[] = {
    CBONE_SWARM_PARAMETERS,
    {"split", CBONE_FORMULA, NULL, "x",
     "a particle heavier than this is halved; weights start at 1, so 1/4 makes four of one"},
    {"room", CBONE_INTEGER, "8", "[2,64]", "splitting may raise the count by this factor"},
    {0}};

typedef struct {
    const CboneTransport *equation;
    CboneSwarm *swarm;
    CboneProfile u, D, limit; /* the last has no values unless particles split */
    double loss[2];           /* kappa/D on the left and right */
    double dt;
    int64_t step, steps; /* those to take now */
} Walk;

/* One step's worth of numbers for a bunch. */
typedef struct {
    double drift[CBONE_BUNCH], spread[CBONE_BUNCH]; /* (u + D_x) dt, sqrt(2 D dt) */
    double normal[CBONE_BUNCH], uniform[CBONE_BUNCH];
} Steps;

/* ---- One bunch ---- */

CBONE_VECTORISED(size_steps, (const Walk *walk, const CboneBunch *bunch, Steps *s),
                 (walk, bunch, s))
{
    const CboneCoefficient *u = walk->equation->velocity, *D = walk->equation->diffusion;
    const double dt = walk->dt, u0 = walk->u.values[0], spread = sqrt(2 * walk->D.values[0] * dt);
    const ptrdiff_t size = u->in_x || D->in_x ? bunch->size : CBONE_BUNCH;
    double slope[CBONE_BUNCH];

    if (u->in_x)
        cbone_profile_at(&walk->u, bunch, s->drift, slope);
    else
        for (ptrdiff_t i = 0; i < size; i++)
            s->drift[i] = u0;
    if (D->in_x) {
        cbone_profile_at(&walk->D, bunch, s->spread, slope);
        for (ptrdiff_t i = 0; i < size; i++) {
            s->drift[i] = (s->drift[i] + slope[i]) * dt;
            s->spread[i] = sqrt(2 * dt * fabs(s->spread[i]));
        }
    } else {
        for (ptrdiff_t i = 0; i < size; i++) {
            s->drift[i] *= dt;
            s->spread[i] = spread;
        }
    }
}

CBONE_VECTORISED(go_round, (const CboneLine *line, CboneBunch *bunch, const Steps *s),
                 (line, bunch, s))
{
    const double x0 = line->x0, length = line->length, per_length = 1 / length;
    double *x = bunch->x;

#pragma omp simd
    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        const double to = x[i] + s->drift[i] + s->spread[i] * s->normal[i];

        x[i] = to - length * floor((to - x0) * per_length);
    }
}

CBONE_VECTORISED(go_between_walls, (const Walk *walk, CboneBunch *bunch, const Steps *s),
                 (walk, bunch, s))
{
    const double left = walk->equation->line->x0, right = left + walk->equation->line->length;
    const double left_loss = walk->loss[0], right_loss = walk->loss[1];
    double *x = bunch->x, *w = bunch->w;

#pragma omp simd
    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        const double to = x[i] + s->drift[i] + s->spread[i] * s->normal[i];
        const bool rightward = x[i] + to > left + right; /* only the nearer wall is in reach */
        const double a = rightward ? x[i] - right : left - x[i];
        const double b = rightward ? to - right : left - to;
        const double bulge = -2 * s->spread[i] * s->spread[i] * cbone_log_unchecked(s->uniform[i]);
        const double reach = (a + b + sqrt((b - a) * (b - a) + bulge)) / 2;
        const double push = reach > 0 ? reach : 0, back = rightward ? to - push : to + push;

        x[i] = back < left ? left : back > right ? right : back;
        w[i] *= cbone_exp(-push * (rightward ? right_loss : left_loss));
    }
}

/* Absorbed particles make room for the halves. */
static void split(const Walk *walk, CboneBunch *bunch)
{
    double limit[CBONE_BUNCH], slope[CBONE_BUNCH], *x = bunch->x, *w = bunch->w;
    ptrdiff_t size = 0;

    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        x[size] = x[i];
        w[size] = w[i];
        size += w[i] != 0;
    }
    bunch->size = size;
    cbone_profile_at(&walk->limit, bunch, limit, slope);
    for (ptrdiff_t i = 0; i < size; i++)
        while (fabs(w[i]) > limit[i] && size < CBONE_BUNCH) {
            x[size] = x[i];
            w[size] = w[i] /= 2;
            limit[size++] = limit[i];
        }
    bunch->size = size;
}

static void move(CboneBunch *bunch, const void *data)
{
    const Walk *walk = data;
    const CboneTransport *equation = walk->equation;
    const bool random = equation->diffusion->value != 0, periodic = equation->line->periodic;
    _Alignas(64) Steps s;

    for (int i = 0; !random && i < CBONE_BUNCH; i++)
        s.normal[i] = s.uniform[i] = 1; /* they count for nothing */
    for (int64_t step = walk->step; step < walk->step + walk->steps; step++) {
        if (walk->limit.values)
            split(walk, bunch);
        if (step == walk->step || equation->velocity->in_x || equation->diffusion->in_x)
            size_steps(walk, bunch, &s);
        if (random)
            cbone_random_normal(bunch->seed, 2 * step, bunch->first, bunch->size, s.normal);
        if (random && !periodic)
            cbone_random_uniform(bunch->seed, 2 * step + 1, bunch->first, bunch->size, s.uniform);
        if (periodic)
            go_round(equation->line, bunch, &s);
        else
            go_between_walls(walk, bunch, &s);
    }
}

/* ---- The swarm ---- */

static CboneProfile profile_of(const CboneLine *line, const double *values)
{
    return (CboneProfile){line->x0, line->dx, 0, line->n, values};
}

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

static void look_up(CboneRun *run, Walk *walk, double t)
{
    const CboneLine *line = walk->equation->line;

    walk->u = profile_of(line, cbone_transport_velocity(run, CBONE_AT_POINTS, t));
    walk->D = profile_of(line, cbone_transport_diffusion(run, CBONE_AT_POINTS, t));
    if (!line->periodic) {
        walk->loss[0] = loss_at(run, walk, line->left);
        walk->loss[1] = loss_at(run, walk, line->right);
    }
}

static CboneProfile weight_limit(CboneRun *run, const CboneLine *line)
{
    CboneFormula *formula = cbone_formula(run, "split");
    double *limit = CBONE_NEW(run, double, line->n + 1);

    for (ptrdiff_t j = 0; j <= line->n; j++) {
        const double x = cbone_line_wrap(line, cbone_line_x(line, j));

        limit[j] = CBONE_EVAL(formula, x);
        if (!(limit[j] > 0))
            cbone_refuse(run, "split is %g at x=%g; a weight limit must be more than 0", limit[j],
                         x);
    }
    return profile_of(line, limit);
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

static CboneStatus discretize(CboneRun *run)
{
    Walk *walk = cbone_state(run);
    const bool splits = cbone_has(run, "split");

    walk->equation = cbone_transport_of(run);
    look_up(run, walk, 0);
    if (splits)
        walk->limit = weight_limit(run, walk->equation->line);
    else if (cbone_given(run, "room"))
        cbone_warn(run, "room is not used without split");
    cbone_transport_sample_with(run, automatic_step(run, walk), INFINITY);
    walk->dt = cbone_clock(run)->dt;
    check_step(run, walk);
    walk->swarm = cbone_swarm_new(run, walk->equation->line,
                                  splits ? (int)cbone_integer(run, "room") : 1, false);
    cbone_stride(run, cbone_swarm_stride(walk->swarm));
    return CBONE_CONTINUE;
}

static CboneStatus previous(CboneRun *run)
{
    cbone_swarm_load(run, ((Walk *)cbone_state(run))->swarm, cbone_transport_levels(run)->f);
    return CBONE_CONTINUE;
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    Walk *walk = cbone_state(run);
    const CboneTransport *equation = walk->equation;
    const int64_t first = cbone_clock(run)->step;

    walk->steps = equation->velocity->in_t || equation->diffusion->in_t ? 1 : steps;
    for (walk->step = first; walk->step < first + steps; walk->step += walk->steps) {
        look_up(run, walk, (double)walk->step * walk->dt);
        cbone_swarm_each(run, walk->swarm, 20 * (double)walk->steps, move, walk);
    }
    cbone_swarm_project(run, walk->swarm, CBONE_BY_POSITION, &equation->line->mesh,
                        cbone_transport_levels(run)->fp);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

/* Counts the particles that are left, and those that have no room to split. */
static void census(const CboneBunch *bunch, const void *data, double *sums)
{
    const Walk *walk = data;
    double limit[CBONE_BUNCH], slope[CBONE_BUNCH];
    ptrdiff_t living = 0;

    for (ptrdiff_t i = 0; i < bunch->size; i++)
        living += bunch->w[i] != 0;
    sums[0] = (double)living;
    if (!walk->limit.values || living < CBONE_BUNCH)
        return;
    cbone_profile_at(&walk->limit, bunch, limit, slope);
    for (ptrdiff_t i = 0; i < CBONE_BUNCH; i++)
        sums[1] += fabs(bunch->w[i]) > limit[i];
}

static void report(CboneRun *run)
{
    const Walk *walk = cbone_state(run);
    double sums[2];

    cbone_swarm_sum(run, walk->swarm, 2, census, walk, sums);
    cbone_value(run, "particles", sums[0]);
    if (sums[1] > 0)
        cbone_warn(run,
                   "%.0f particles are heavier than split allows, for lack of room; raise room",
                   sums[1]);
}

CBONE_SCHEME(.name = "particles", .summary = "A random walk of weighted particles",
             .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_VARYING | CBONE_WALLS,
             .traits = CBONE_CONSERVATIVE | CBONE_RANDOM | CBONE_DISTRIBUTED, .order = 1,
             .stability = "any dt", .refine = "n*2 dt/2 count*8", .state_size = sizeof(Walk),
             .discretize = discretize, .previous = previous, .next = next, .leap = leap,
             .report = report);
