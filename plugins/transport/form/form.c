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
    return *work_of(run)->t;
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
    work->source_uses_f = equation->source && cbone_formula_uses(equation->source, "f");
    cbone_pose(run, equation, features_of(equation));
    work->levels.n = equation->line->mesh.points;
    work->levels.f = work->f = cbone_transport_new_level(run);
    work->levels.fp = cbone_transport_new_level(run);
    work->t = cbone_array(run, 1);
    cbone_shape_sample(run, equation->initial, work->f);
    cbone_line_pin(equation->line, 0, work->f);
    transport_survey(run, equation);
    cbone_transport_ghosts(run, 0, work->f);
    work->initial = transport_summary(equation->line, work->f);
    work->first_jump = transport_find_jump(run, &work->initial, 0);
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
    if (limit < 0)
        cbone_warn(run, "this scheme is unstable here for any dt");
    cbone_clock_start(run, (CboneStepping){.t_end = equation->t_end,
                                           .dt = equation->dt,
                                           .automatic = fmin(automatic, equation->pace),
                                           .limit = fmax(limit, 0)});
    return CBONE_CONTINUE;
}

/* Courant number 1/2, diffusion number 1/4, and b dt/dx^3 = 1/8. */
static double usual_step(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double dispersion_rate = fabs(equation->dispersion) / pow(equation->line->dx, 3);

    return 1 / (1 / cbone_transport_step(run, 0.5, 0.25) + 8 * dispersion_rate);
}

double transport_with_decay(CboneRun *run, double limit)
{
    return work_of(run)->decay > 0 ? 1 / (1 / limit + work_of(run)->decay / 2) : limit;
}

CboneStatus cbone_transport_sample(CboneRun *run)
{
    return cbone_transport_sample_with(run, usual_step(run), 0);
}

CboneStatus cbone_transport_sample_within(CboneRun *run, double courant, double diffusion)
{
    const double limit = transport_with_decay(run, cbone_transport_step(run, courant, diffusion));

    return cbone_transport_sample_with(run, fmin(usual_step(run), limit / 2), limit);
}

static CboneStatus sweep(CboneRun *run, const CboneStencil *stencil, CboneSweep plan)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const int fields = plan.g ? 2 : 1;

    plan.n = at->n;
    plan.f = at->f;
    plan.fp = at->fp;
    plan.bounded = !cbone_transport_of(run)->line->periodic;
    if (stencil->reach < 1 || stencil->reach > CBONE_GHOSTS || stencil->fields != fields ||
        (plan.bounded && fields > 1))
        return cbone_stop(run, CBONE_FAILED,
                          "a stencil must reach 1 to %d points, and a pair needs "
                          "cbone_transport_sweep_pair() and a periodic mesh",
                          CBONE_GHOSTS);
    const int most = plan.bounded ? 1 : CBONE_HALO / stencil->reach;

    if (plan.steps < 1 || plan.steps > most)
        return cbone_stop(run, CBONE_FAILED,
                          "this sweep takes 1 to %d steps at once; leave cbone_stride() to it",
                          most);
    cbone_stride(run, transport_is_past_limit(run) ? 1 : most); /* a blow-up is watched closely */
    cbone_stencil_sweep(stencil, &plan);
    return CBONE_CONTINUE;
}

CboneStatus cbone_transport_sweep(CboneRun *run, const CboneStencil *stencil, const double *w,
                                  int64_t steps)
{
    return sweep(run, stencil, (CboneSweep){.w = w, .steps = steps <= CBONE_HALO ? (int)steps : 0});
}

CboneStatus cbone_transport_sweep_pair(CboneRun *run, const CboneStencil *stencil, const double *w,
                                       int64_t steps, double *g[2], ptrdiff_t shift)
{
    const CboneStatus status = sweep(run, stencil,
                                     (CboneSweep){.g = g[0],
                                                  .gp = g[1],
                                                  .w = w,
                                                  .steps = steps <= CBONE_HALO ? (int)steps : 0,
                                                  .shift = shift});

    cbone_transport_swap_levels(run, &g[0], &g[1]);
    return status;
}

static CboneStatus start(CboneRun *run)
{
    if (!work_of(run)->begun)
        return cbone_stop(run, CBONE_FAILED,
                          "%s did not start the clock; end its discretize with `return "
                          "cbone_transport_sample(run);`",
                          cbone_scheme_name(run));
    cbone_transport_ghosts(run, 0, work_of(run)->f);
    return CBONE_CONTINUE;
}

/* Only a source or an end can widen the range. */
static void note_range(const CboneTransport *equation)
{
    const CboneTransportWork *work = equation->work;
    const ptrdiff_t n = work->levels.n;

    for (ptrdiff_t j = 0; j < n && (equation->source || !equation->line->periodic);
         j += equation->source ? 1 : n - 1) {
        work->seen[0] = work->f[j] < work->seen[0] ? work->f[j] : work->seen[0];
        work->seen[1] = work->f[j] > work->seen[1] ? work->f[j] : work->seen[1];
    }
}

static CboneStatus before(CboneRun *run)
{
    CboneTransportWork *work = work_of(run);

    cbone_transport_ghosts(run, cbone_clock(run)->t, work->f);
    note_range(cbone_transport_of(run));
    work->undefined.formula = NULL;
    work->step_before = cbone_clock(run)->step;
    transport_set_traps(run);
    return CBONE_CONTINUE;
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    const CboneTransport *equation = cbone_transport_of(run);
    CboneTransportWork *work = equation->work;
    const double t = cbone_clock(run)->t;

    if (said != CBONE_CONTINUE && said != CBONE_FINISHED)
        return transport_blame_formula(run, said);
    cbone_line_pin(equation->line, t, work->levels.fp);
    CboneStatus status = transport_check_traps(run);

    if (status == CBONE_CONTINUE)
        status = transport_watch(run);
    if (status != CBONE_CONTINUE)
        return status;
    cbone_transport_swap_levels(run, &work->f, &work->levels.fp);
    work->levels.f = work->f;
    *work->t = t;
    return said;
}

static const char *const features[] = {"advection",        "diffusion",         "nonlinearity",
                                       "a general flux",   "dispersion",        "a source",
                                       "varying velocity", "varying diffusion", "non-periodic ends",
                                       "a cylinder",       "a packed mesh",     NULL};

const CboneForm cbone_transport = {.size = sizeof(CboneForm),
                                   .name = "transport",
                                   .features = features,
                                   .start = start,
                                   .before = before,
                                   .after = after,
                                   .finish = transport_last_look};
