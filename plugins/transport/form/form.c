/* The transport form: its levels, its clock, and what happens round each step. */
#include "work.h"

#include <string.h>

const CboneLevels *cbone_transport_levels(CboneRun *run)
{
    return &work_of(run)->levels;
}

double *cbone_transport_first_level(CboneRun *run)
{
    return work_of(run)->f;
}

double cbone_transport_time(CboneRun *run)
{
    return work_of(run)->watch->t;
}

double *cbone_transport_new_level(CboneRun *run)
{
    return cbone_array(run, cbone_transport_levels(run)->n + MARGIN + MARGIN) + MARGIN;
}

void cbone_transport_swap_levels(CboneRun *run, double **a, double **b)
{
    double *first = *a - MARGIN, *second = *b - MARGIN;

    cbone_swap(run, &first, &second);
    *a = first + MARGIN;
    *b = second + MARGIN;
}

static uint64_t features_of(const CboneTransport *equation)
{
    const CboneCoefficient *u = equation->velocity, *D = equation->diffusion;
    const CboneLine *line = equation->line;

    return (u->value != 0 ? CBONE_ADVECTION : 0) | (D->value != 0 ? CBONE_DIFFUSION : 0) |
           (equation->nonlinearity != 0 ? CBONE_NONLINEARITY : 0) |
           (equation->flux ? CBONE_FLUX : 0) | (equation->dispersion != 0 ? CBONE_DISPERSION : 0) |
           (equation->source ? CBONE_SOURCE : 0) | (isnan(u->value) ? CBONE_VARYING_VELOCITY : 0) |
           (isnan(D->value) ? CBONE_VARYING_DIFFUSION : 0) | (line->periodic ? 0 : CBONE_WALLS) |
           (line->cylinder ? CBONE_CYLINDER : 0) | (line->packed ? CBONE_PACKED : 0);
}

void cbone_transport_pose(CboneRun *run, const CboneTransport *given)
{
    CboneTransport *equation = CBONE_NEW(run, CboneTransport, 1);
    CboneTransportWork *work = CBONE_NEW(run, CboneTransportWork, 1);

    memcpy(equation, given, offsetof(CboneTransport, low));
    equation->work = work;
    cbone_pose(run, equation, features_of(equation));
    work->levels.n = equation->line->mesh.points;
    work->levels.f = work->f = cbone_transport_new_level(run);
    work->levels.fp = cbone_transport_new_level(run);
    work->watch = (Watch *)cbone_array(run, sizeof(Watch) / sizeof(double));
    cbone_shape_sample(run, equation->initial, work->f);
    cbone_line_pin(equation->line, 0, work->f);
    cbone_line_ghosts(equation->line, 0, work->f, CBONE_GHOSTS);
    transport_survey(run, equation);
}

double cbone_transport_courant(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);

    return equation->velocity->value * cbone_clock(run)->dt / equation->line->dx;
}

double cbone_transport_diffusion_number(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double dx = equation->line->dx;

    return equation->diffusion->value * cbone_clock(run)->dt / (dx * dx);
}

double cbone_transport_step(CboneRun *run, double courant, double diffusion)
{
    const CboneTransport *equation = cbone_transport_of(run);

    return 1 / ((equation->courant_rate > 0 ? equation->courant_rate / courant : 0) +
                (equation->diffusion_rate > 0 ? equation->diffusion_rate / diffusion : 0));
}

CboneStatus cbone_transport_sample_with(CboneRun *run, double automatic, double limit)
{
    const CboneTransport *equation = cbone_transport_of(run);

    equation->work->begun = true;
    equation->work->limit = limit;
    cbone_clock_start(run, (CboneStepping){.t_end = equation->t_end,
                                           .dt = equation->dt,
                                           .automatic = fmin(automatic, equation->pace),
                                           .limit = limit});
    return CBONE_CONTINUE;
}

/* Courant number 1/2, diffusion number 1/4, and b dt/dx^3 = 1/8. */
static double usual_step(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double dispersion_rate = fabs(equation->dispersion) / pow(equation->line->dx, 3);

    return 1 / (1 / cbone_transport_step(run, 0.5, 0.25) + 8 * dispersion_rate);
}

CboneStatus cbone_transport_sample(CboneRun *run)
{
    return cbone_transport_sample_with(run, usual_step(run), 0);
}

CboneStatus cbone_transport_sample_within(CboneRun *run, double courant, double diffusion)
{
    const double limit = cbone_transport_step(run, courant, diffusion);

    return cbone_transport_sample_with(run, fmin(usual_step(run), limit / 2), limit);
}

static CboneStatus before(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);

    cbone_line_ghosts(equation->line, cbone_clock(run)->t, equation->work->f, CBONE_GHOSTS);
    return CBONE_CONTINUE;
}

static CboneStatus start(CboneRun *run)
{
    if (!work_of(run)->begun)
        return cbone_stop(run, CBONE_FAILED,
                          "%s did not start the clock; end its discretize with `return "
                          "cbone_transport_sample(run);`",
                          cbone_scheme_name(run));
    return before(run);
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    const CboneTransport *equation = cbone_transport_of(run);
    CboneTransportWork *work = equation->work;
    const double t = cbone_clock(run)->t;

    if (said != CBONE_CONTINUE)
        return said;
    cbone_line_pin(equation->line, t, work->levels.fp);
    for (ptrdiff_t j = 0; j < work->levels.n; j++)
        if (!isfinite(work->levels.fp[j]))
            return cbone_stop(run, CBONE_UNSTABLE, "the solution blew up at t=%g", t);
    cbone_transport_swap_levels(run, &work->f, &work->levels.fp);
    work->levels.f = work->f;
    work->watch->t = t;
    return CBONE_CONTINUE;
}

static const char *const features[] = {"advection",        "diffusion",         "nonlinearity",
                                       "a general flux",   "dispersion",        "a source",
                                       "varying velocity", "varying diffusion", "non-periodic ends",
                                       "a cylinder",       "a packed mesh",     NULL};

const CboneForm cbone_transport = {.size = sizeof(CboneForm),
                                   .name = "transport",
                                   .features = features,
                                   .race = true,
                                   .start = start,
                                   .before = before,
                                   .after = after};
