/* Trial runs of a scheme under examination. */
#include "analysis.h"

#include <math.h>

const CboneScheme *cbone_examined(CboneRun *run)
{
    return run->scheme;
}

/* The host's request without what the user said of the problem. */
static CbRequest *bare_request(const CbJob *host)
{
    CbRequest *request = cb_request_copy(host->request);

    g_ptr_array_set_size(request->problem, 0);
    cb_settings_add(request->problem, "problem", host->problem->path, "", "");
    if (request->permitted)
        g_ptr_array_add(request->permitted, g_strdup(host->problem->path));
    for (guint i = request->settings->len; i-- > 0;)
        if (cb_choice_value(host->problem, ((const CbSetting *)request->settings->pdata[i])->key))
            g_ptr_array_remove_index(request->settings, i);
    request->keep_fields = true;
    request->timeout = 0; /* the host keeps the time */
    return request;
}

static CbJob *trial_job(const CbJob *host, const char *settings, GError **error)
{
    g_autoptr(CbRequest) request = bare_request(host);
    g_auto(GStrv) words = NULL;

    if (settings[strspn(settings, " ")] && !g_shell_parse_argv(settings, NULL, &words, error))
        return NULL;
    for (char **word = words; word && *word; word++) {
        if (!cb_is_setting(*word)) {
            (void)cb_bad(error, "a trial takes key=value words, not '%s'", *word);
            return NULL;
        }
        cb_settings_add_word(request->forced, *word, "", "");
    }
    return cb_job_new(host->registry, request, error);
}

CboneRun *cbone_trial(CboneRun *run, const char *settings, ...)
{
    cbone_progress(run, -1);
    g_autofree char *words = CB_FORMATTED(settings);
    g_autoptr(GError) error = NULL;
    CboneRun *trial =
        cb_run_new(trial_job(run->shared->job, words, &error), &run->shared->observer);

    g_ptr_array_add(run->shared->trials, trial);
    trial->shared->deadline = run->shared->deadline;
    trial->shared->last_progress = run->shared->last_progress;
    if (error)
        trial->status = cbone_stop(trial, CBONE_BAD_INPUT, "%s", error->message);
    else
        cb_run_begin(trial);
    return trial;
}

void cbone_trial_close(CboneRun *run, CboneRun *trial)
{
    g_ptr_array_remove(run->shared->trials, trial);
}

typedef struct {
    CboneCall examine;
    bool posed;
} Examination;

static void conduct(CboneRun *run, void *data)
{
    const Examination *examination = data;

    if (examination->posed) {
        run->shared->in_problem = true;
        run->shared->job->problem->module.problem.setup(run);
        run->shared->in_problem = false;
    }
    run->status = examination->examine(run);
}

CbResult *cb_examine(CbJob *job, CboneCall examine, bool posed, const CbObserver *observer)
{
    CboneRun *run = cb_run_new(job, observer);
    CbResult *result = cb_result_new(job->label, job->scheme->name);
    const double start = cb_now();

    job->request->keep_fields = true;
    g_clear_pointer(&cb_choice_value(job->problem, "probe")->list, g_array_unref);
    run->shared->result = result;
    run->shared->measuring = true;
    cb_guarded(run, conduct, &(Examination){examine, posed});
    run->shared->seconds = cb_now() - start;
    cb_run_describe(run, result);
    run->shared->result = NULL;
    cb_run_free(run);
    return result;
}

static CboneStatus analyse(CboneRun *run)
{
    const CbChoice *problem = run->shared->job->problem;
    const CboneStability *stability = cb_extra(problem->module.problem.extras, "stability", 1);

    if (!stability)
        cbone_refuse(run,
                     "%s has no stability analysis; try `cbone stability advection`, or `cbone "
                     "converge %s`",
                     problem->name, problem->name);
    return stability->analyse(run);
}

CbResult *cb_stability(CbJob *job, const CbObserver *observer)
{
    return cb_examine(job, analyse, cb_extra(job->problem->module.problem.extras, "stability", 1),
                      observer);
}
