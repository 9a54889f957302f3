/* A stage of a scheme in flux form, strip by strip, so that all between f and the result stays in
 * the first-level cache.
 */
#include "work.h"

enum {
    CELLS = CBONE_STRIP - 2 * CBONE_GHOSTS - 1,
    LONG_LINE = 1 << 18 /* points that outgrow the cache */
};

/* A coefficient on the whole line or, if it is the same everywhere, on one strip. */
typedef struct {
    const double *line;
    double uniform[CBONE_STRIP];
} Medium;

typedef struct {
    const CboneTransport *equation;
    const CboneBalance *balance;
    CboneStage stage;
    ptrdiff_t first, last; /* the cells that are not ends */
    Medium u, u_points, D, D_points;
    double flows[2][2]; /* next to each end */
} Job;

typedef const double *(*Sample)(CboneRun *run, CbonePlaces places, double t);

static void take(CboneRun *run, const CboneCoefficient *coefficient, CbonePlaces places, double t,
                 Medium *medium)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const bool velocity = coefficient == equation->velocity;
    const Sample sample = velocity ? cbone_transport_velocity : cbone_transport_diffusion;

    medium->line = coefficient && coefficient->in_x ? sample(run, places, t) : NULL;
    if (medium->line)
        return;
    const double value = !coefficient ? 0
                         : velocity   ? transport_velocity_at(run, 0, t)
                                      : transport_diffusion_at(run, 0, t);
    const ptrdiff_t needed = equation->line->n + CBONE_STRIP - CELLS;

    for (ptrdiff_t i = 0; i < CBONE_STRIP && i < needed; i++)
        medium->uniform[i] = value;
}

static const double *part_of(const Medium *medium, ptrdiff_t first)
{
    return medium->line ? medium->line + first : medium->uniform + CBONE_GHOSTS;
}

static void take_media(CboneRun *run, const CboneBalance *balance, double t, double dt, Job *job)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneCoefficient *u = balance->still ? NULL : equation->velocity;

    take(run, u, CBONE_AT_FACES, balance->centred ? t + dt / 2 : t, &job->u);
    job->u_points.line = NULL;
    if (balance->u_points)
        take(run, u, CBONE_AT_POINTS, t, &job->u_points);
    if (equation->diffusion->value == 0)
        return;
    take(run, equation->diffusion, CBONE_AT_FACES, t, &job->D);
    if (balance->stages == 3)
        take(run, equation->diffusion, CBONE_AT_POINTS, t, &job->D_points);
}

CBONE_VECTORISED(diffuse,
                 (ptrdiff_t n, double per_dx, const double *D, const double *f, double *flux),
                 (n, per_dx, D, f, flux))
{
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++)
        flux[i] -= per_dx * D[i] * (f[i] - f[i - 1]);
}

/* Fourth order, by Richardson's extrapolation from the flux at the two points. Their D is held to
 * twice the face's, which keeps the operator definite at a jump in D. */
CBONE_VECTORISED(diffuse_finely,
                 (ptrdiff_t n, double per_dx, const double *D, const double *D_points,
                  const double *f, double *flux),
                 (n, per_dx, D, D_points, f, flux))
{
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++) {
        const double coarse = cbone_min(D_points[i - 1], 2 * D[i]) * (f[i] - f[i - 2]) +
                              cbone_min(D_points[i], 2 * D[i]) * (f[i + 1] - f[i - 1]);

        flux[i] -= per_dx / 12 * (16 * D[i] * (f[i] - f[i - 1]) - coarse);
    }
}

CBONE_VECTORISED(collect,
                 (ptrdiff_t n, double ratio, const double *flux, const double *f, double *next),
                 (n, ratio, flux, f, next))
{
#pragma omp simd
    for (ptrdiff_t j = 0; j < n; j++)
        next[j] = f[j] - ratio * (flux[j + 1] - flux[j]);
}

CBONE_VECTORISED(blend,
                 (ptrdiff_t n, double keep, const double *base, const double *next, double *to),
                 (n, keep, base, next, to))
{
#pragma omp simd
    for (ptrdiff_t j = 0; j < n; j++)
        to[j] = next[j] + keep * (base[j] - next[j]);
}

static void balance_evenly(const Job *job, const CboneStrip *strip, double *flux, double *next)
{
    const double dx = job->equation->line->dx;

    if (job->equation->diffusion->value != 0 && job->balance->stages == 3)
        diffuse_finely(strip->n, 1 / dx, part_of(&job->D, strip->first),
                       part_of(&job->D_points, strip->first), strip->f, flux);
    else if (job->equation->diffusion->value != 0)
        diffuse(strip->n, 1 / dx, part_of(&job->D, strip->first), strip->f, flux);
    collect(strip->n - 1, strip->dt / dx, flux, strip->f, next);
}

static void balance_unevenly(const Job *job, const CboneStrip *strip, double *flux, double *next)
{
    const CboneLine *line = job->equation->line;
    const double *f = strip->f;
    const double *D = job->equation->diffusion->value != 0 ? part_of(&job->D, strip->first) : NULL;
    double x = cbone_line_x(line, strip->first - 1), face_before = 0;

    for (ptrdiff_t i = 0; i < strip->n; i++) {
        const double x_next = cbone_line_x(line, strip->first + i), face = (x + x_next) / 2;

        flux[i] -= D ? D[i] * (f[i] - f[i - 1]) / (x_next - x) : 0;
        flux[i] *= cbone_line_area(line, face);
        if (i > 0)
            next[i - 1] = f[i - 1] - strip->dt * (flux[i] - flux[i - 1]) /
                                         ((face - face_before) *
                                          cbone_line_area(line, (face + face_before) / 2));
        x = x_next;
        face_before = face;
    }
}

static void add_source(const Job *job, const CboneStrip *strip, double *next)
{
    const double t = strip->t, dt = strip->dt;

    for (ptrdiff_t j = 0; j < strip->n - 1; j++) {
        const double x = cbone_line_x(job->equation->line, strip->first + j), f = strip->f[j];
        double s = cbone_transport_source(job->equation, x, t, f);

        if (job->balance->centred)
            s = cbone_transport_source(job->equation, x, t + dt / 2, (f + next[j] + dt * s) / 2);
        next[j] += dt * s;
    }
}

static void balance_strip(Job *job, ptrdiff_t first, ptrdiff_t cells)
{
    const CboneLine *line = job->equation->line;
    const CboneStage *stage = &job->stage;
    const CboneStrip strip = {job->equation,
                              cells + 1,
                              first,
                              stage->t,
                              stage->dt,
                              stage->from + first,
                              part_of(&job->u, first),
                              part_of(&job->u_points, first),
                              job->balance->data};
    _Alignas(64) double flux[CBONE_STRIP], unblended[CELLS];
    double *next = stage->keep ? unblended : stage->to + first;

    job->balance->fluxes(&strip, flux);
    if (job->balance->stages > 1 || job->balance->centred)
        transport_guard_entropy(&strip, job->balance->centred, flux);
    (line->packed || line->cylinder ? balance_unevenly : balance_evenly)(job, &strip, flux, next);
    if (job->equation->source)
        add_source(job, &strip, next);
    if (stage->keep)
        blend(cells, stage->keep, stage->base + first, next, stage->to + first);
    for (int k = 0; k < 2 && first == job->first; k++)
        job->flows[0][k] = flux[k];
    for (int k = 0; k < 2 && first + cells > job->last; k++)
        job->flows[1][k] = flux[cells - k];
}

/* Part `part` of `parts` of the strips. */
static void balance_strips(Job *job, int part, int parts)
{
    const ptrdiff_t strips = job->last / CELLS + 1;
    const unsigned saved = cbone_flush_subnormals();

    for (ptrdiff_t i = strips * part / parts; i < strips * (part + 1) / parts; i++) {
        const ptrdiff_t first = i == 0 ? job->first : i * CELLS;
        const ptrdiff_t end = i == strips - 1 ? job->last + 1 : (i + 1) * CELLS;

        balance_strip(job, first, end - first);
    }
    cbone_restore_subnormals(saved);
}

void cbone_balance_stage(CboneRun *run, const CboneBalance *balance, CboneStage stage)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const bool formulas = equation->flux || equation->source; /* which threads cannot share */
    const int threads = formulas ? 1 : cbone_threads(4.0 * balance->stages * (double)line->n);
    Job job;

    job.equation = equation;
    job.balance = balance;
    job.stage = stage;
    job.first = line->periodic ? 0 : 1;
    job.last = line->n - 1;
    take_media(run, balance, stage.t, stage.dt, &job);
    cbone_line_extrapolate(line, stage.from, CBONE_GHOSTS);
    equation->work->ghosts_trapped &= stage.from != equation->work->levels.fp;
    if (threads == 1) {
        balance_strips(&job, 0, 1);
    } else {
        const int parts = threads * (line->n > LONG_LINE ? 16 : 1);

#pragma omp parallel for num_threads(threads) schedule(dynamic)
        for (int part = 0; part < parts; part++)
            balance_strips(&job, part, parts);
    }
    if (!line->periodic) {
        transport_balance_end(run, balance, &stage, line->left, job.flows[0]);
        transport_balance_end(run, balance, &stage, line->right, job.flows[1]);
    }
}

CboneStatus cbone_balance_start(CboneRun *run, const CboneBalance *balance, double automatic,
                                double limit)
{
    const ptrdiff_t size = cbone_transport_levels(run)->n + MARGIN + MARGIN;
    Job job;

    if (balance->stages < 1 || balance->stages > 3)
        return cbone_stop(run, CBONE_FAILED, "a balance must have 1, 2 or 3 stages");
    for (int i = 0; i < balance->stages - 1; i++)
        work_of(run)->stages[i] = CBONE_NEW(run, double, size) + MARGIN;
    work_of(run)->upwinded = !balance->centred;
    take_media(run, balance, 0, 0, &job); /* what is steady is sampled now, for good */
    return cbone_transport_sample_with(run, automatic, transport_with_decay(run, limit));
}

/* The stages of the third-order method are f + dt f_t and f + dt f_t/2 + dt^2 f_tt/4, not f at any
 * time. A Dirichlet end must take the same, or it costs an order; but not across a jump in g. */
static void pin_stage(CboneRun *run, const CboneEnd *end, int stage, double *level)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;

    if (end->kind != CBONE_END_DIRICHLET)
        return;
    const double now = cbone_end_data(end, t), next = cbone_end_data(end, t + dt);
    const double bend = now - 2 * cbone_end_data(end, t + dt / 2) + next;

    if (stage == 1)
        level[end->point] = (now + next) / 2;
    else
        level[end->point] = fabs(bend) < transport_span(equation) / 20 ? next - 2 * bend : next;
}

CboneStatus cbone_balance_step(CboneRun *run, const CboneBalance *balance)
{
    /* For each number of stages: the share of f that each keeps, and the time that it starts at */
    static const double keeps[3][3] = {{0}, {0, 0.5}, {0, 0.75, 1.0 / 3}}, starts[] = {0, 1, 0.5};
    const CboneLine *line = cbone_transport_of(run)->line;
    const CboneTransportWork *work = work_of(run);
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;
    double *from = work->f;

    for (int i = 0; i < balance->stages && i < 3; i++) {
        double *to = i == balance->stages - 1 || i == 2 ? work->levels.fp : work->stages[i];

        if (!to)
            return cbone_stop(run, CBONE_FAILED, "discretize must call cbone_balance_start()");
        cbone_balance_stage(
            run, balance,
            (CboneStage){t + starts[i] * dt, dt, keeps[balance->stages - 1][i], from, work->f, to});
        if (to != work->levels.fp) {
            pin_stage(run, line->left, i, to);
            pin_stage(run, line->right, i, to);
        }
        from = to;
    }
    return CBONE_CONTINUE;
}
