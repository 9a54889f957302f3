/* A job from start to end, pausing for frames and checkpoints. */
#include "io/checkpoint.h"

#include <cbone/ranks.h>
#include <math.h>

static void fail(CboneRun *run, GError *error)
{
    run->status = cbone_stop(run, CBONE_BAD_INPUT, "%s", error->message);
    g_clear_pointer(&run->shared->result, cb_result_free);
    run->shared->abandoned = true;
    g_error_free(error);
}

static void restore(CboneRun *run, void *checkpoint)
{
    GError *error = NULL;

    if (!cb_checkpoint_restore(checkpoint, run, &error))
        cb_raise(run, error);
    cb_settle(run, CBONE_CONTINUE);
}

static void begin(CboneRun *run)
{
    const CbRequest *request = run->shared->job->request;
    GError *error = NULL;
    g_autoptr(CbCheckpoint) saved =
        request->resume ? cb_checkpoint_open(request->resume, &error) : NULL;

    if (error) {
        fail(run, error);
        return;
    }
    run->shared->resumed_dt = saved ? cb_checkpoint_dt(saved) : 0;
    cb_run_begin(run);
    if (run->status > CBONE_FINISHED)
        return;
    if (request->checkpoint && (!run->timed || cbone_ranks() > 1)) {
        (void)cb_bad(&error,
                     "--checkpoint saves runs that step through time, on one rank; leave it out");
        fail(run, error);
    } else if (saved) {
        cb_guarded(run, restore, saved);
    }
}

static void save(CboneRun *run)
{
    const char *path = run->shared->job->request->checkpoint;
    const bool sound = run->status == CBONE_CONTINUE || run->status == CBONE_FINISHED ||
                       run->status == CBONE_INTERRUPTED || run->status == CBONE_TIMEOUT;
    GError *error = NULL;

    if (path && sound && !run->shared->abandoned && !cb_checkpoint_save(run, path, &error))
        fail(run, error);
}

/* Frames fall at multiples of `every` in time, or in steps where there is no clock. */
static double position(const CboneRun *run)
{
    return run->timed ? run->clock.t : (double)run->clock.step;
}

static double frame_after(const CboneRun *run, double every)
{
    const double slack = 1e-9;

    return every > 0 ? (floor(position(run) / every + 2 * slack) + 1 - slack) * every : INFINITY;
}

static void show_frame(CboneRun *run)
{
    const CbObserver *observer = &run->shared->observer;
    const CbResult *frame = cb_run_measure(run);

    if (observer->frame && frame->views->len)
        observer->frame(observer->data, frame);
}

CbResult *cb_execute(CbJob *job, const CbObserver *observer)
{
    const CbRequest *request = job->request;
    CboneRun *run = cb_run_new(job, observer);
    double saved_at = cb_now(), due = 0;

    begin(run);
    const double every = request->every < 0 ? run->clock.t_end / -request->every : request->every;

    if (run->status == CBONE_CONTINUE && cb_choice_value(job->problem, "probe")->text && run->timed)
        cb_run_measure(run); /* a probe outside the domain is refused before the work, not after */
    while (run->status == CBONE_CONTINUE) {
        if (position(run) >= due) {
            if (every > 0)
                show_frame(run);
            due = frame_after(run, every);
        }
        if (!run->timed)
            cb_run_advance(run, (int64_t)fmin(ceil(due - position(run)), 1e18), INFINITY);
        else
            cb_run_advance(run, request->checkpoint ? run->stride : CBONE_TO_THE_END, due);
        if (run->status == CBONE_CONTINUE && cb_now() >= saved_at + request->checkpoint_every) {
            save(run);
            saved_at = cb_now();
        }
    }
    save(run);
    if (every > 0)
        show_frame(run);
    cb_run_measure(run);
    CbResult *result = g_steal_pointer(&run->shared->result);

    cb_run_free(run);
    return result;
}
