/* Showing progress, and stopping when the time is up or the user says so. */
#include "io/number.h"
#include "run.h"

#include <cbone/ranks.h>

static char *timeout_message(const CbShared *shared)
{
    return g_strdup_printf(
        "stopped after %s s, at step %" G_GINT64_FORMAT "; allow more with --timeout",
        cb_digits(shared->job->request->timeout, 3).text, shared->root->clock.step);
}

static void show(CboneRun *run, double now)
{
    CbShared *shared = run->shared;
    const CboneRun *root = shared->root;
    const double interval = 0.1;

    if (!shared->observer.progress || now < shared->last_progress + interval)
        return;
    shared->last_progress = now;
    shared->observer.progress(
        shared->observer.data,
        (CbProgress){root->clock.step, root->done < 0 ? run->done : root->done, shared->bytes});
}

/* Whether the run must stop now, and the message if so. */
static CboneStatus must_stop(const CbShared *shared, double now, char **message)
{
    if (shared->observer.interrupted && *shared->observer.interrupted) {
        *message = g_strdup_printf("stopped by a signal at step %" G_GINT64_FORMAT,
                                   shared->root->clock.step);
        return CBONE_INTERRUPTED;
    }
    if (now <= shared->deadline)
        return CBONE_CONTINUE;
    *message = timeout_message(shared);
    return CBONE_TIMEOUT;
}

void cbone_progress(CboneRun *run, double done)
{
    const double now = cb_now();
    char *message;

    if (done >= 0)
        run->done = done;
    show(run, now);
    if (run->shared->job->request->checkpoint || (run->shared->measuring && run->discretized))
        return; /* what is to be saved or shown must be whole */
    const CboneStatus status = must_stop(run->shared, now, &message);

    if (status != CBONE_CONTINUE)
        cb_abandon(run, status, message);
}

void cb_between_steps(CboneRun *run)
{
    if (run->parent || cbone_ranks() > 1) {
        cbone_progress(run, -1);
        return;
    }
    const double now = cb_now();
    g_autofree char *message = NULL;
    const CboneStatus status = must_stop(run->shared, now, &message);

    show(run, now);
    if (status != CBONE_CONTINUE)
        run->status = cbone_stop(run, status, "%s", message);
}
