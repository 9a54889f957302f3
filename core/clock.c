/* Planning and keeping a run's time. */
#include "run.h"

#include <math.h>

#define MOST_STEPS 1e12
#define ROUNDING 1e-13

const CboneClock *cbone_clock(CboneRun *run)
{
    return &run->clock;
}

void cbone_stride(CboneRun *run, int64_t steps)
{
    run->stride = MAX(steps, 1);
}

static bool divides(double dt, double t_end)
{
    return fabs(t_end / dt - round(t_end / dt)) <= ROUNDING * (t_end / dt);
}

/* A dt that divides t_end is kept to the last bit, so a longer run starts with the same steps. */
static void plan_even_steps(CboneRun *run, CboneStepping plan)
{
    CboneClock *clock = &run->clock;
    const double resumed = run->parent ? 0 : run->shared->resumed_dt;
    double dt = plan.dt > 0 ? plan.dt : plan.automatic;

    if (resumed > 0 && !divides(resumed, plan.t_end))
        cbone_refuse(run,
                     "t_end=%g is not a whole number of the checkpoint's steps; try t_end=%.17g",
                     plan.t_end, ceil(plan.t_end / resumed) * resumed);
    if (resumed > 0)
        dt = resumed;
    if (!(dt > 0) || isinf(dt))
        dt = plan.t_end > 0 ? plan.t_end : 1;
    const double steps = divides(dt, plan.t_end) ? round(plan.t_end / dt) : ceil(plan.t_end / dt);

    if (!(steps <= MOST_STEPS) && plan.dt > 0)
        cbone_refuse(run,
                     "dt=%g would take %.3g steps to reach t_end=%g, and the limit is 1e12; "
                     "raise dt",
                     dt, steps, plan.t_end);
    if (!(steps <= MOST_STEPS))
        cbone_decline(run,
                      "%s would take %.3g steps of dt=%g, and the limit is 1e12; shorten t_end, "
                      "coarsen the mesh or use an implicit scheme",
                      run->choice->name, steps, dt);
    clock->steps = (int64_t)steps;
    clock->dt = divides(dt, plan.t_end) ? dt : plan.t_end / steps;
    if (plan.dt > 0 && clock->dt != plan.dt)
        cbone_warn(run, "dt=%g shrinks to %g, so that %.0f step%s on t_end=%g", plan.dt, clock->dt,
                   steps, steps == 1 ? " lands" : "s land", plan.t_end);
}

/* The limit rounded down to three digits, so that the dt suggested is stable. */
static double just_below(double limit)
{
    const double unit = pow(10, floor(log10(limit)) - 2);

    return floor(limit / unit * (1 + ROUNDING)) * unit;
}

const CboneClock *cbone_clock_start(CboneRun *run, CboneStepping plan)
{
    CboneClock *clock = &run->clock;

    *clock = (CboneClock){.t_end = plan.t_end, .limit = plan.limit > 0 ? plan.limit : 0};
    run->timed = true;
    run->adaptive = plan.adaptive;
    run->grading = plan.grading == 1 ? 0 : plan.grading;
    if (plan.adaptive)
        return clock;
    if ((double)plan.steps > MOST_STEPS)
        cbone_refuse(run, "%.3g steps are more than the limit of 1e12", (double)plan.steps);
    if (plan.steps > 0) {
        clock->steps = plan.steps;
        clock->dt = plan.t_end / (double)plan.steps;
    } else {
        plan_even_steps(run, plan);
    }
    cb_clock_set(run, 0);
    if (clock->limit > 0 && clock->dt > clock->limit * (1 + 10 * ROUNDING))
        cbone_warn(run, "dt=%g is past the stability limit: %s is stable up to %g here (try %s)",
                   clock->dt, run->choice->name, clock->limit,
                   plan.steps > 0 ? cbone_format(run, "steps=%.0f", ceil(plan.t_end / clock->limit))
                                  : cbone_format(run, "dt=%g", just_below(clock->limit)));
    return clock;
}

static double graded_time(const CboneRun *run, int64_t step)
{
    return run->clock.t_end * pow((double)step / (double)run->clock.steps, run->grading);
}

void cb_clock_set(CboneRun *run, int64_t step)
{
    CboneClock *clock = &run->clock;

    clock->step = step;
    if (!run->timed || run->adaptive)
        return;
    clock->t = run->grading ? graded_time(run, step) : (double)step * clock->dt;
    if (run->grading && step < clock->steps)
        clock->dt = graded_time(run, step + 1) - clock->t;
    run->done = clock->steps ? (double)step / (double)clock->steps : 1;
}

void cbone_clock_reach(CboneRun *run, double t)
{
    run->clock.dt = t - run->clock.t;
    run->clock.t = t;
    run->done = t / run->clock.t_end;
}
