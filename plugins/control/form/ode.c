/* The ode form: plans the steps, keeps the series, and judges the result. */
#include "ode.h"

#include <math.h>
#include <string.h>

/* How much more than the equations a scheme may amplify errors before it is warned of, before its
 * answer is unstable, and before there is no more to learn from watching it. */
#define GROWTH_NOTED 1.1
#define GROWTH_UNSTABLE 10.0
#define GROWTH_HOPELESS 1e6
#define MOST_AUTOMATIC_STEPS 1e8

static const CboneParameter parameters[] = {
    {"dt", CBONE_REAL, NULL, "(0,inf)", "the time step; for an adaptive scheme, the longest one"},
    {0}};

static void copy(const CboneOde *ode, double *to, const double *from)
{
    memcpy(to, from, (size_t)ode->n * sizeof *to);
}

static void record(CboneOde *ode, double dt)
{
    double *numbers = ode->watch->work;

    for (int i = 0; i < ode->n; i++) {
        numbers[i] = ode->y[i];
        ode->peak[i] = fabs(ode->y[i]) > ode->peak[i] ? fabs(ode->y[i]) : ode->peak[i];
    }
    numbers[ode->n] = dt;
    cbone_trace_add(ode->series, ode->watch->book->t, numbers);
}

void cbone_ode_pose(CboneRun *run, CboneOde posed)
{
    CboneOde *ode = CBONE_NEW(run, CboneOde, 1);
    CboneOdeWatch *watch = CBONE_NEW(run, CboneOdeWatch, 1);
    const double *probe = cbone_probe(run, 1);
    const ptrdiff_t n = posed.n;

    if (probe && !(*probe >= 0 && *probe <= posed.t_end))
        cbone_refuse(run, "probe=%g is outside the run, which lasts from 0 to %g", *probe,
                     posed.t_end);
    *ode = posed;
    ode->y = cbone_array(run, n);
    ode->slope = cbone_array(run, n);
    ode->peak = cbone_array(run, n);
    ode->evaluations = cbone_array(run, 1);
    ode->series = cbone_trace_new(run, ode->n + 1);
    ode->watch = watch;
    watch->book = (OdeBook *)cbone_array(run, sizeof(OdeBook) / sizeof(double));
    watch->probe_t = probe ? *probe : NAN;
    watch->past = cbone_array(run, 4 * n);
    watch->defect = cbone_array(run, n);
    watch->work = CBONE_NEW(run, double, 4 * n);
    watch->matrices = CBONE_NEW(run, double, 3 * n * n);

    copy(ode, ode->y, ode->initial);
    cbone_ode_slope(ode, 0, ode->y, ode->slope);
    for (int i = 0; i < n; i++)
        if (!isfinite(ode->slope[i]))
            cbone_refuse(run, "%s' is not finite at t=0; check its formula and the initial values",
                         ode->names[i]);
    watch->book->probe = ode->y[0];
    record(ode, NAN);
    cbone_pose(run, ode, 0);
}

/* 1, 2 or 5 times a power of ten, and no more than x but for rounding. */
static double round_step(double x)
{
    const double unit = pow(10, floor(log10(1.001 * x))), lead = 1.001 * x / unit;

    return unit * (lead >= 5 ? 5 : lead >= 2 ? 2 : 1);
}

CboneStatus cbone_ode_equal_steps(CboneRun *run, int degree, const double *polynomial)
{
    CboneOde *ode = cbone_ode_of(run);
    CboneStepping plan = {.t_end = ode->t_end};

    ode->watch->equal_steps = true;
    ode->watch->degree = degree;
    ode->watch->polynomial = polynomial;
    if (cbone_has(run, "dt")) {
        plan.dt = cbone_real(run, "dt");
    } else {
        const double fastest = polynomial ? ode_stiffness(ode) : 0;

        plan.automatic = round_step(fmin(ode->t_end / 1000, 0.1 / fastest));
        if (!(ode->t_end / plan.automatic <= MOST_AUTOMATIC_STEPS))
            cbone_decline(run,
                          "these equations change on a time scale of %.2g, so %s would need %.2g "
                          "steps; use bdf, or give dt",
                          1 / fastest, cbone_scheme_name(run), 10 * ode->t_end * fastest);
    }
    cbone_chosen(run, "dt", cbone_clock_start(run, plan)->dt);
    if (polynomial)
        ode_watch_stability(ode, cbone_clock(run));
    return CBONE_CONTINUE;
}

/* Without a limit, the steps over a quiet stretch grow until they pass over a pulse unseen. */
double cbone_ode_own_steps(CboneRun *run)
{
    const double t_end = cbone_ode_of(run)->t_end;

    cbone_clock_start(run, (CboneStepping){.t_end = t_end, .adaptive = true});
    if (cbone_has(run, "dt") && t_end / cbone_real(run, "dt") > 1e12)
        cbone_refuse(run, "dt=%g would take more than the limit of 1e12 steps; raise dt",
                     cbone_real(run, "dt"));
    return cbone_has(run, "dt") ? cbone_real(run, "dt") : t_end / 50;
}

double cbone_ode_target(const CboneOde *ode, double t)
{
    return t < ode->watch->probe_t ? ode->watch->probe_t : ode->t_end;
}

static CboneStatus before(CboneRun *run)
{
    const CboneOde *ode = cbone_ode_of(run);
    const ptrdiff_t n = ode->n;
    double *past = ode->watch->past;

    memcpy(past + 2 * n, past, 2 * (size_t)n * sizeof *past);
    copy(ode, past, ode->y);
    copy(ode, past + n, ode->slope);
    return CBONE_CONTINUE;
}

/* Simpson's rule over two steps is exact to dt^5, so what it misses is their local error. */
static void add_defect(const CboneOde *ode, double dt)
{
    const ptrdiff_t n = ode->n;
    const double *middle = ode->watch->past + n, *y0 = middle + n, *first = y0 + n;

    ode->watch->book->ringing = false;
    for (ptrdiff_t i = 0; i < n; i++) {
        const double defect =
            fabs(ode->y[i] - y0[i] - dt / 3 * (first[i] + 4 * middle[i] + ode->slope[i]));

        ode->watch->defect[i] += defect;
        if (defect > 0.2 * ode->peak[i] && ode->watch->defect[i] > 10 * ode->peak[i])
            ode->watch->book->ringing = true;
    }
}

/* Hermite's cubic over the step just taken, if the probe lies in it. */
static void catch_probe(const CboneOde *ode, double t, bool last)
{
    const CboneOdeWatch *watch = ode->watch;
    const double dt = t - watch->book->t, s = (watch->probe_t - watch->book->t) / dt, r = 1 - s;

    if (!(s > 0 && (watch->probe_t <= t || last)))
        return;
    watch->book->probe_t = watch->probe_t;
    watch->book->probe = r * r * ((1 + 2 * s) * watch->past[0] + s * dt * watch->past[ode->n]) +
                         s * s * ((1 + 2 * r) * ode->y[0] - r * dt * ode->slope[0]);
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    CboneOde *ode = cbone_ode_of(run);
    const CboneOdeWatch *watch = ode->watch;
    const CboneClock *clock = cbone_clock(run);

    if (said != CBONE_CONTINUE && said != CBONE_FINISHED)
        return said;
    if (watch->equal_steps)
        cbone_ode_slope(ode, clock->t, ode->y, ode->slope);
    for (int i = 0; i < ode->n; i++)
        if (!isfinite(ode->y[i]) || !isfinite(ode->slope[i])) {
            copy(ode, ode->y, watch->past);
            return cbone_stop(run, CBONE_UNSTABLE,
                              "%s or its slope stops being finite after t=%g; unless the true "
                              "solution ends there, lower dt or use bdf",
                              ode->names[i], watch->book->t);
        }
    catch_probe(ode, clock->t, clock->step == clock->steps);
    watch->book->t = clock->t;
    record(ode, clock->dt);
    if (watch->equal_steps && clock->step % 2 == 0)
        add_defect(ode, clock->dt);
    if (watch->polynomial)
        ode_watch_stability(ode, clock);
    if (watch->book->worst > log(clock->step == clock->steps ? GROWTH_UNSTABLE : GROWTH_HOPELESS))
        return cbone_stop(
            run, CBONE_UNSTABLE,
            "dt=%g is past the stability limit: by t=%g, %s has amplified errors %.2g "
            "times more than the equations do (try dt=%g, or an adaptive scheme)",
            clock->dt, clock->t, cbone_scheme_name(run), exp(watch->book->worst),
            round_step(watch->book->stable_dt));
    if (watch->book->ringing && clock->step == clock->steps)
        return cbone_stop(run, CBONE_UNSTABLE,
                          "at dt=%g the solution still jumps by its own size from step to step; "
                          "lower dt, or use an adaptive scheme",
                          clock->dt);
    return said;
}

/* The steps see f at their ends and middles at most, so a forcing in step with them looks constant.
 * With y held, f at a scattered time within a step is compared with the parabola through those
 * three. Returns an unknown for which that matters, or -1. */
static int aliased_unknown(CboneRun *run, const CboneOde *ode, double dt)
{
    const CboneMesh times = cbone_trace_mesh(ode->series);
    const ptrdiff_t n = ode->n;
    double *y = CBONE_NEW(run, double, 7 * n), *f = y + n, *missed = f + 4 * n,
           *change = missed + n;
    int found = -1;

    for (ptrdiff_t j = 0; j + 1 < times.points; j++) {
        const double s = fmod((double)(j + 1) * M_SQRT2, 1), place[4] = {0, 0.5, 1, s};
        const double span = times.x[j + 1] - times.x[j];

        for (int i = 0; i < n; i++)
            y[i] = cbone_trace_column(ode->series, i)[j];
        for (int k = 0; k < 4; k++)
            ode->f(ode->data, times.x[j] + place[k] * dt, y, f + k * n);
        for (int i = 0; i < n; i++) {
            const double middle = f[n + i] - f[i], end = f[2 * n + i] - f[i];
            const double between = f[3 * n + i] - f[i];
            const double off = between - 4 * s * (1 - s) * middle - s * (2 * s - 1) * end;

            missed[i] += isfinite(off) ? span * fabs(off) : 0;
            change[i] += isfinite(off) ? span * fabs(between) : 0;
        }
    }
    for (int i = ode->n; i--;)
        if (missed[i] > 0.1 * fmax(ode->peak[i], change[i]))
            found = i;
    cbone_free(run, y);
    return found;
}

/* Near a pole, the growth in a step, dt y'/y, itself grows. Returns an unknown whose last step was
 * like that, and long for the scheme's order; or -1. */
static int runaway_unknown(const CboneOde *ode, double dt)
{
    const double *past = ode->watch->past;

    for (int i = 0; i < ode->n; i++) {
        if (past[i] == 0 || fabs(ode->y[i]) < ode->peak[i])
            continue;
        const double now = dt * ode->slope[i] / ode->y[i], then = dt * past[ode->n + i] / past[i];

        if (then > 0 && now > then * (1 + fmin(then, 1) / 4) &&
            pow(now, fmax(ode->watch->degree, 1)) > 0.05)
            return i;
    }
    return -1;
}

static void warn_of_unseen_changes(CboneRun *run, const CboneOde *ode)
{
    const double dt = cbone_clock(run)->dt;
    const int aliased = aliased_unknown(run, ode, dt), runaway = runaway_unknown(ode, dt);

    if (aliased >= 0)
        cbone_warn(run,
                   "%s' varies with t between the steps of dt=%g, which miss that; lower dt to a "
                   "tenth of the forcing's period or less",
                   ode->names[aliased], dt);
    if (runaway >= 0)
        cbone_warn(run,
                   "at the end %s grows ever faster, and dt=%g does not resolve that; the true "
                   "solution may blow up before t_end: lower dt, or use rk45",
                   ode->names[runaway], dt);
}

static void warn_of_coarse_steps(CboneRun *run, const CboneOde *ode)
{
    const CboneOdeWatch *watch = ode->watch;
    const double dt = cbone_clock(run)->dt;

    if (watch->equal_steps)
        warn_of_unseen_changes(run, ode);
    if (watch->book->worst > log(GROWTH_NOTED)) {
        cbone_warn(
            run, "at dt=%g, %s amplifies errors %.2g times more than the equations do (try dt=%g)",
            dt, cbone_scheme_name(run), exp(watch->book->worst),
            round_step(watch->book->stable_dt));
        return;
    }
    for (int i = 0; i < ode->n; i++)
        if (watch->defect[i] > 0.1 * ode->peak[i]) {
            cbone_warn(run,
                       "dt=%g is coarse: the errors of the steps add up to %.2g, and %s reaches "
                       "%.2g; halve dt to see how much of that stays in the result",
                       dt, watch->defect[i], ode->names[i], ode->peak[i]);
            return;
        }
}

static void report(CboneRun *run)
{
    const CboneOde *ode = cbone_ode_of(run);
    const CboneMesh times = cbone_trace_mesh(ode->series);
    const CboneMesh ends = {.dimension = 1, .points = times.points - 1, .x = times.x + 1};

    cbone_value(run, "evaluations", *ode->evaluations);
    if (ode->watch->book->t >= ode->t_end * (1 - 1e-12) && !ode->watch->book->ringing &&
        ode->watch->book->worst <= log(GROWTH_UNSTABLE))
        warn_of_coarse_steps(run, ode);
    if (ends.points == 0)
        return;
    cbone_view(run, (CboneView){"steps", &ends, "t", .style = CBONE_LOG_Y});
    cbone_field(run,
                (CboneField){.name = "dt", .data = cbone_trace_column(ode->series, ode->n) + 1});
}

void cbone_ode_report_probe(CboneRun *run)
{
    const CboneOdeWatch *watch = cbone_ode_of(run)->watch;

    if (isnan(watch->probe_t))
        return;
    if (watch->probe_t != watch->book->probe_t && watch->probe_t <= watch->book->t)
        cbone_refuse(run, "probe=%g lies before the checkpoint; choose a later time, or run afresh",
                     watch->probe_t);
    cbone_value(run, "probe", watch->probe_t == watch->book->probe_t ? watch->book->probe : NAN);
}

const CboneForm cbone_ode = {.size = sizeof(CboneForm),
                             .name = "ode",
                             .parameters = parameters,
                             .before = before,
                             .after = after,
                             .report = report};
