/* The one loop that drives every scheme. */
#include "run.h"

#include <cbone/ranks.h>
#include <math.h>

void cbone_pose(CboneRun *run, void *data, uint64_t needs)
{
    run->posed = data;
    run->needs = needs;
}

void *cbone_posed(CboneRun *run)
{
    return run->posed;
}

uint64_t cbone_needs(CboneRun *run)
{
    return run->needs;
}

static void check_features(CboneRun *run)
{
    const uint64_t lacking = run->needs & ~run->scheme->handles;
    const char *const *features = run->form->features;
    const char *list = "";

    if (!lacking)
        return;
    for (int bit = 0; features && features[bit]; bit++)
        if (lacking >> bit & 1)
            list = cbone_format(run, "%s%s%s", list, *list ? " or " : "", features[bit]);
    const char *capable = cb_keep(
        run, cb_capable_schemes(run->shared->job->registry, run->form->name, run->needs, 0));

    run->shared->inapplicable = !run->parent;
    cbone_decline(run, "%s cannot do %s; %s%s", run->choice->name, list,
                  *capable ? "these can: " : "no listed scheme does all that this case needs",
                  capable);
}

static bool is_distributed(const CbChoice *choice)
{
    bool any = choice->module.scheme.traits & CBONE_DISTRIBUTED;

    for (guint i = 0; i < choice->values->len; i++) {
        const CbChoice *nested = g_array_index(choice->values, CbValue, i).nested;
        any = any || (nested && is_distributed(nested));
    }
    return any;
}

static void check_distributed(CboneRun *run)
{
    const CbJob *job = run->shared->job;

    if (cbone_ranks() == 1 || is_distributed(job->scheme) || is_distributed(job->problem))
        return;
    const char *capable =
        cb_keep(run, cb_capable_schemes(job->registry, run->form->name, 0, CBONE_DISTRIBUTED));

    cbone_decline(run, "%s cannot be distributed over MPI ranks; run it without mpirun, or use %s",
                  run->choice->name,
                  *capable ? capable : "a scheme or solver that `cbone describe` says can");
}

static CboneStatus call(CboneCall optional, CboneRun *run)
{
    return optional ? optional(run) : CBONE_CONTINUE;
}

static bool at_the_end(const CboneRun *run)
{
    return run->timed &&
           (run->adaptive ? run->clock.t >= run->clock.t_end : run->clock.step >= run->clock.steps);
}

void cb_settle(CboneRun *run, CboneStatus status)
{
    if (status == CBONE_CONTINUE && at_the_end(run))
        status = CBONE_FINISHED;
    if (status == CBONE_FINISHED && run->timed && !run->adaptive && !at_the_end(run))
        status = cbone_stop(run, CBONE_FAILED,
                            "%s finished at t=%g, before t_end; a step should "
                            "return CBONE_CONTINUE",
                            run->choice->name, run->clock.t);
    if ((unsigned)status > CBONE_BAD_INPUT)
        status = cbone_stop(run, CBONE_FAILED,
                            "%s returned %d, which is no CboneStatus; does a call "
                            "lack its return?",
                            run->choice->name, (int)status);
    if (status == CBONE_FINISHED && at_the_end(run))
        run->clock.t = run->clock.t_end;
    if (status != CBONE_CONTINUE && run->form->finish)
        status = run->form->finish(run, status);
    run->status = status;
}

void cb_discretize(CboneRun *run)
{
    check_features(run);
    run->state = cbone_alloc(run, 1, run->scheme->state_size);
    run->status = run->scheme->discretize(run);
    run->discretized = run->status == CBONE_CONTINUE || run->status == CBONE_FINISHED;
    if ((unsigned)run->status > CBONE_BAD_INPUT)
        run->status = cbone_stop(run, CBONE_FAILED, "discretize of %s returned no CboneStatus",
                                 run->choice->name);
}

void cb_start(CboneRun *run)
{
    CboneStatus status = run->status;

    cb_clock_set(run, 0);
    if (status == CBONE_CONTINUE)
        status = call(run->form->start, run);
    if (status == CBONE_CONTINUE)
        status = call(run->scheme->previous, run);
    cb_settle(run, status);
}

static void step(CboneRun *run, int64_t most)
{
    CboneStatus status = call(run->form->before, run);

    if (status == CBONE_CONTINUE) {
        const int64_t steps = run->scheme->leap ? most : 1;

        status = steps > 1 ? run->scheme->leap(run, steps) : run->scheme->next(run);
        cb_clock_set(run, run->clock.step + steps);
        if (run->form->after)
            status = run->form->after(run, status);
    }
    cb_settle(run, status);
}

/* The most steps to take at once, so as to pass neither `until` nor the end. */
static int64_t stride_towards(const CboneRun *run, int64_t last, double until)
{
    const CboneClock *clock = &run->clock;
    int64_t most = MIN(run->stride, last - clock->step);

    if (run->timed && !run->adaptive) {
        most = MIN(most, clock->steps - clock->step);
        most = (int64_t)fmin((double)most, ceil((until - clock->t) / clock->dt));
    }
    return MAX(most, 1);
}

void cb_steps(CboneRun *run, int64_t steps, double until)
{
    const int64_t last = run->clock.step + MIN(steps, INT64_MAX - run->clock.step);

    while (run->status == CBONE_CONTINUE && run->clock.step < last && run->clock.t < until) {
        step(run, stride_towards(run, last, until));
        if (run->status == CBONE_CONTINUE)
            cb_between_steps(run);
    }
}

static void set_up_problem(CboneRun *run, void *unused)
{
    (void)unused;
    cbone_progress(run, -1);
    run->shared->in_problem = true;
    run->shared->job->problem->module.problem.setup(run);
    run->shared->in_problem = false;
    check_distributed(run);
    run->shared->last_progress = 0; /* tell at once how large it is */
    cbone_progress(run, -1);
}

static void set_up_scheme(CboneRun *run, void *unused)
{
    (void)unused;
    cb_discretize(run);
    if (run->discretized)
        cb_start(run);
}

void cb_run_begin(CboneRun *run)
{
    CbShared *shared = run->shared;
    const double start = cb_now();
    const bool posed = cb_guarded(run, set_up_problem, NULL);

    shared->problem_seconds = cb_now() - start;
    if (!posed)
        return;
    cb_guarded(run, set_up_scheme, NULL);
    shared->seconds = shared->setup_seconds = cb_now() - start - shared->problem_seconds;
}

typedef struct {
    int64_t steps;
    double until;
} Stretch;

static void take_stretch(CboneRun *run, void *data)
{
    const Stretch *stretch = data;

    cb_steps(run, stretch->steps, stretch->until);
}

void cb_run_advance(CboneRun *run, int64_t steps, double until)
{
    const double start = cb_now();

    if (run->status != CBONE_CONTINUE)
        return;
    g_clear_pointer(&run->shared->result, cb_result_free);
    cb_guarded(run, take_stretch, &(Stretch){steps, until});
    run->shared->seconds += cb_now() - start;
}
