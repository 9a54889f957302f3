/* The life of a run, and the place that abandoned calls return to. */
#include "run.h"

#include <fenv.h>
#include <math.h>
#include <omp.h>
#include <time.h>

double cb_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int cbone_threads(double operations)
{
    const double per_thread = 4e4; /* a few times the cost of waking one */

    return (int)CLAMP(operations / per_thread, 1, omp_in_parallel() ? 1 : omp_get_max_threads());
}

static CboneRun *run_new(CbShared *shared, CbChoice *choice)
{
    CboneRun *run = g_new0(CboneRun, 1);

    run->shared = shared;
    run->children = g_ptr_array_new();
    run->choice = choice;
    run->scheme = choice ? &choice->module.scheme : NULL;
    run->form = choice ? &choice->module.form : NULL;
    run->stride = 1;
    run->done = -1;
    cb_memory_open(run);
    return run;
}

CboneRun *cb_run_new(CbJob *job, const CbObserver *observer)
{
    CbShared *shared = g_new0(CbShared, 1);

    shared->root = run_new(shared, job ? job->scheme : NULL);
    shared->job = job;
    shared->trials = g_ptr_array_new_with_free_func((GDestroyNotify)cb_run_free);
    shared->warnings = g_ptr_array_new_with_free_func(g_free);
    shared->values = cb_numbers_new();
    shared->exported = g_hash_table_new(g_str_hash, g_str_equal);
    if (observer)
        shared->observer = *observer;
    if (job) {
        const CbRequest *request = job->request;

        shared->byte_limit =
            request->max_memory > 0 ? request->max_memory : cb_default_memory_limit();
        shared->deadline = request->timeout > 0 ? cb_now() + request->timeout : INFINITY;
        if (request->threads > 0)
            omp_set_num_threads(request->threads);
    }
    return shared->root;
}

CboneRun *cb_run_new_nested(CboneRun *parent, CbChoice *choice)
{
    CboneRun *run = run_new(parent->shared, choice);

    run->parent = parent;
    g_ptr_array_add(parent->children, run);
    return run;
}

void cb_run_free(CboneRun *run)
{
    CbShared *shared = run->shared;

    while (run->children->len)
        cb_run_free(run->children->pdata[run->children->len - 1]);
    cb_memory_close(run);
    if (run->parent) {
        g_ptr_array_remove(run->parent->children, run);
    } else {
        g_clear_pointer(&shared->result, cb_result_free);
        g_ptr_array_unref(shared->trials);
        g_ptr_array_unref(shared->warnings);
        g_array_unref(shared->values);
        g_hash_table_unref(shared->exported);
        g_clear_pointer(&shared->job, cb_job_free);
        g_free(shared);
    }
    g_ptr_array_unref(run->children);
    g_free(run->message);
    g_free(run);
}

bool cb_guarded(CboneRun *run, void (*work)(CboneRun *run, void *data), void *data)
{
    jmp_buf here, *const outer = run->shared->escape;
    fenv_t arithmetic; /* a kernel may be left while it flushes subnormals */

    fegetenv(&arithmetic);
    run->shared->escape = &here;
    if (setjmp(here) == 0) {
        work(run, data);
        run->shared->escape = outer;
        return true;
    }
    fesetenv(&arithmetic);
    run->shared->escape = outer;
    cb_ranks_abandon(run);
    return false;
}
