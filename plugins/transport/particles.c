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
#include "particles/walk.h"

#include <cbone/kit/elementary.h>
#include <cbone/kit/random.h>

static const CboneParameter parameters[] = {
    CBONE_SWARM_PARAMETERS,
    {"split", CBONE_FORMULA, NULL, "x",
     "a particle heavier than this is halved; weights start at 1, so 1/4 makes four of one"},
    {"room", CBONE_INTEGER, "8", "[2,64]", "splitting may raise the count by this factor"},
    {0}};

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
    start_clock(run, walk);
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

CBONE_SCHEME(.name = "particles", .summary = "A random walk of weighted particles",
             .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_VARYING | CBONE_WALLS,
             .traits = CBONE_CONSERVATIVE | CBONE_RANDOM | CBONE_DISTRIBUTED, .order = 1,
             .stability = "any dt", .refine = "n*2 dt/2 count*8", .state_size = sizeof(Walk),
             .discretize = discretize, .previous = previous, .next = next, .leap = leap,
             .report = report_census);
