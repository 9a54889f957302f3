/* The beam form: loading the particles, and what is known of them without a step. */
#include <cbone/forms/beam.h>
#include <math.h>

double cbone_beam_mean_v(const CboneBeam *beam, double t)
{
    return beam->v0 * exp(-beam->friction * t);
}

double cbone_beam_variance_v(const CboneBeam *beam, double t)
{
    const double decay = 2 * beam->friction * t;

    return 2 * beam->velocity_diffusion * t * (decay > 0 ? -expm1(-decay) / decay : 1);
}

double cbone_beam_length(const CboneBeam *beam, double t)
{
    return beam->line->length + beam->wall_speed * t;
}

/* Between walls that close in, |v| times their distance stays about the same. */
double cbone_beam_top_speed(const CboneBeam *beam)
{
    const double squeeze = beam->line->length / cbone_beam_length(beam, beam->t_end);

    return fmax(squeeze, 1) * (fabs(beam->v0) + 2 * fabs(beam->wall_speed) +
                               5 * sqrt(cbone_beam_variance_v(beam, beam->t_end)));
}

static void set_off(CboneBunch *bunch, const void *beam)
{
    for (ptrdiff_t i = 0; i < bunch->size; i++)
        bunch->v[i] = ((const CboneBeam *)beam)->v0;
}

CboneStatus cbone_beam_load(CboneRun *run, double automatic)
{
    CboneBeam *beam = cbone_beam_of(run);

    cbone_clock_start(
        run, (CboneStepping){.t_end = beam->t_end, .dt = beam->dt, .automatic = automatic});
    beam->swarm = cbone_swarm_new(run, beam->line, 1, true);
    cbone_swarm_load(run, beam->swarm, beam->density);
    cbone_swarm_each(run, beam->swarm, 1, set_off, beam);
    return CBONE_CONTINUE;
}

/* Makes the table reach from `low` to `high`. D may have no value beyond a wall. */
static void cover(CboneRun *run, CboneBeam *beam, double low, double high)
{
    const CboneLine *line = beam->line;
    const CboneProfile old = beam->profile;
    const double first = fmin(floor((low - line->x0) / line->dx), (double)old.first);
    const double last = fmax(ceil((high - line->x0) / line->dx), (double)old.last);

    if (old.values && first == (double)old.first && last == (double)old.last)
        return;
    cbone_require_memory(run, (last - first) * sizeof(double),
                         "the diffusion along the particles' way");
    double *values = CBONE_NEW(run, double, (ptrdiff_t)(last - first) + 1);
    const CboneProfile new = {line->x0, line->dx, (ptrdiff_t)first, (ptrdiff_t)last, values};

    for (ptrdiff_t j = new.first; j <= new.last; j++) {
        const double x = cbone_line_wrap(line, line->x0 + (double)j * line->dx);
        const double place = beam->walls == CBONE_BEAM_BOUNCE ? fmin(x, high) : x;
        const bool known = old.values && j >= old.first && j <= old.last;
        const double D = known ? old.values[j - old.first] : CBONE_EVAL(beam->diffusion, place);

        if (D < (j > new.first ? -1e-9 * values[j - new.first - 1] : 0)) /* beyond rounding */
            cbone_refuse(run, "diffusion is %g at x=%g; it must be 0 or more wherever particles go",
                         D, place);
        values[j - new.first] = fmax(D, 0);
    }
    cbone_free(run, (void *)old.values);
    beam->profile = new;
}

const CboneProfile *cbone_beam_diffusion(CboneRun *run)
{
    CboneBeam *beam = cbone_beam_of(run);
    const CboneLine *line = beam->line;
    double low = line->x0, high = low + fmax(line->length, cbone_beam_length(beam, beam->t_end));

    if (cbone_formula_constant(beam->diffusion, NULL))
        high = low + line->dx / 2;
    else if (beam->walls == CBONE_BEAM_OPEN && beam->swarm)
        cbone_swarm_span(beam->swarm, &low, &high);
    cover(run, beam, low, high);
    return &beam->profile;
}

static CboneStatus start(CboneRun *run)
{
    if (cbone_beam_of(run)->swarm)
        return CBONE_CONTINUE;
    cbone_decline(run, "%s made no particles; end its discretize with cbone_beam_load()",
                  cbone_scheme_name(run));
}

const CboneForm cbone_beam = {.size = sizeof(CboneForm), .name = "beam", .start = start};
