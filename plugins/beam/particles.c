/* Langevin's equation for each particle, with friction g and velocity diffusion K:
 *
 *   dv = -g v dt + sqrt(2 K) dW        dx = (v + D_x) dt + sqrt(2 D) dW'
 *
 * The new velocity is normal, and so is the distance covered, given the velocity at both ends:
 *
 *   v' = v exp(-g dt) + sqrt((K/g) (1 - exp(-2 g dt))) N(0,1)
 *   x' = x + h (v + v') + D_x dt + sqrt(2 D dt + 2 K (dt - 2h)/g^2) N(0,1),   h = tanh(g dt/2)/g
 *
 * A path that crosses a wall is folded back. All this is exact for any dt, unless D varies or a
 * wall moves; then it is of first order.
 */
#include <cbone/forms/beam.h>
#include <cbone/kit/random.h>
#include <cbone/kit/simd.h>
#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {CBONE_SWARM_PARAMETERS, {0}};

typedef struct {
    const CboneBeam *beam;
    const CboneProfile *D;
    bool varying;
    double dt, decay, kick, h, wander; /* exp(-g dt), the spread of v', h, 2 K (dt - 2h)/g^2 */
    int64_t step, steps;               /* those to take now */
} Flight;

CBONE_VECTORISED(fly, (Flight f, CboneBunch *bunch, int64_t step), (f, bunch, step))
{
    const double spread = sqrt(2 * f.D->values[0] * f.dt + f.wander);
    double *x = bunch->x, *v = bunch->v, normal[CBONE_BUNCH];

    if (f.varying) {
        double D[CBONE_BUNCH], D_x[CBONE_BUNCH];

        cbone_profile_at(f.D, bunch, D, D_x);
        cbone_random_normal(bunch->seed, 2 * step, bunch->first, bunch->size, normal);
        for (ptrdiff_t i = 0; i < bunch->size; i++)
            x[i] += D_x[i] * f.dt + sqrt(2 * fabs(D[i]) * f.dt + f.wander) * normal[i];
    } else if (spread > 0) {
        cbone_random_normal(bunch->seed, 2 * step, bunch->first, bunch->size, normal);
        for (ptrdiff_t i = 0; i < bunch->size; i++)
            x[i] += spread * normal[i];
    }
    if (f.kick > 0)
        cbone_random_normal(bunch->seed, 2 * step + 1, bunch->first, bunch->size, normal);
    else
        memset(normal, 0, sizeof normal);
    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        const double after = f.decay * v[i] + f.kick * normal[i];

        x[i] += f.h * (v[i] + after);
        v[i] = after;
    }
}

/* A particle that is k lengths beyond the domain has bounced |k| times. Each bounce off the right
 * wall turns v into 2 wall_speed - v. */
CBONE_VECTORISED(fold, (const CboneBeam *beam, CboneBunch *bunch, double t), (beam, bunch, t))
{
    const double x0 = beam->line->x0, length = cbone_beam_length(beam, t), per_length = 1 / length;
    const double wall_speed = beam->wall_speed, mirrors = beam->walls == CBONE_BEAM_BOUNCE;
    double *x = bunch->x, *v = bunch->v;

#pragma omp simd
    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        const double k = floor((x[i] - x0) * per_length);
        const bool odd = mirrors * (k - 2 * floor(k / 2)) != 0;

        x[i] = odd ? 2 * x0 + (k + 1) * length - x[i] : x[i] - k * length;
        v[i] = odd ? (k + 1) * wall_speed - v[i] : v[i] - k * wall_speed;
    }
}

static void move(CboneBunch *bunch, const void *data)
{
    const Flight *flight = data;

    for (int64_t step = flight->step; step < flight->step + flight->steps; step++) {
        fly(*flight, bunch, step);
        if (flight->beam->walls != CBONE_BEAM_OPEN)
            fold(flight->beam, bunch, (double)(step + 1) * flight->dt);
    }
}

static double automatic_step(const CboneBeam *beam, const Flight *flight)
{
    const double frames = beam->t_end / 128, dx = beam->line->dx;
    double D = 0;

    if (!flight->varying && beam->wall_speed == 0)
        return frames;
    for (ptrdiff_t j = 0; j <= flight->D->last; j++)
        D = fmax(D, flight->D->values[j]);
    const double crossing = dx / fmax(cbone_beam_top_speed(beam), 256 * D / beam->line->length);

    return fmin(fmin(frames, crossing), cbone_profile_step(flight->D));
}

static CboneStatus discretize(CboneRun *run)
{
    Flight *flight = cbone_state(run);
    const CboneBeam *beam = flight->beam = cbone_beam_of(run);

    flight->varying = !cbone_formula_constant(beam->diffusion, NULL);
    flight->D = cbone_beam_diffusion(run);
    cbone_beam_load(run, automatic_step(beam, flight));
    cbone_profile_check_step(run, flight->D);
    cbone_stride(run, cbone_swarm_stride(beam->swarm));

    const double dt = flight->dt = cbone_clock(run)->dt, y = beam->friction * dt / 2;
    /* (y - tanh y)/y^3, by its series where that would cancel */
    const double rest = y > 1e-2 ? (1 - tanh(y) / y) / y / y : 1. / 3 - y * y * (2. / 15);

    flight->decay = exp(-2 * y);
    flight->kick = sqrt(cbone_beam_variance_v(beam, dt));
    flight->h = dt / 2 * (y > 0 ? tanh(y) / y : 1);
    flight->wander = beam->velocity_diffusion * dt * dt * dt * rest / 2;
    return CBONE_CONTINUE;
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    Flight *flight = cbone_state(run);
    const int64_t first = cbone_clock(run)->step;

    /* Without walls, the table of D must grow with each step. */
    flight->steps = flight->varying && flight->beam->walls == CBONE_BEAM_OPEN ? 1 : steps;
    for (flight->step = first; flight->step < first + steps; flight->step += flight->steps) {
        flight->D = cbone_beam_diffusion(run);
        cbone_swarm_each(run, flight->beam->swarm, 40 * (double)flight->steps, move, flight);
    }
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

CBONE_SCHEME(.name = "particles", .summary = "Langevin's equation for each particle",
             .form = &cbone_beam, .parameters = parameters,
             .traits = CBONE_CONSERVATIVE | CBONE_RANDOM | CBONE_DISTRIBUTED, .order = 0.5,
             .stability = "any dt", .state_size = sizeof(Flight), .discretize = discretize,
             .next = next, .leap = leap);
