#include "study.h"

#include "../io/json.h"
#include "terminal.h"

#include <cbone/ranks.h>

static void replace(char **slot, const char *text)
{
    g_free(*slot);
    *slot = text ? g_utf8_make_valid(text, -1) : NULL;
}

static CbOutcome *outcome_for(const Arguments *arguments, const CbChoice *problem)
{
    CbOutcome *outcome = cb_outcome_new(problem->name);

    replace(&outcome->command, arguments->typed);
    replace(&outcome->columns, problem->module.problem.columns);
    replace(&outcome->view, option(arguments, "view"));
    if (option(arguments, "title"))
        replace(&outcome->title, option(arguments, "title"));
    return outcome;
}

Study *study_new(Arguments *arguments, CbRequest *request, CbUnnamed unnamed, GError **error)
{
    g_autoptr(Study) study = g_new0(Study, 1);
    CbScreen screen;

    study->arguments = arguments;
    study->request = request;
    study->worker = worker_new(option(arguments, "in-process") || cbone_ranks() > 1);
    if (!request || !(study->jobs = cb_jobs_plan(request, unnamed, error)))
        return NULL;
    study->outcome = outcome_for(arguments, ((const CbJob *)study->jobs->pdata[0])->problem);
    study->sketch = terminal_screen(&screen) && !option(arguments, "json") &&
                    !option(arguments, "quiet") && cbone_ranks() == 1;
    if (!files_prepare(study, error))
        return NULL;
    catch_interrupts();
    return g_steal_pointer(&study);
}

void study_free(Study *study)
{
    worker_free(study->worker);
    g_clear_pointer(&study->outcome, cb_outcome_free);
    g_clear_pointer(&study->jobs, g_ptr_array_unref);
    g_clear_pointer(&study->request, cb_request_free);
    g_free(study);
}

typedef struct {
    CbOutcome *outcome;
    const char *label;
} Watching;

static void show_progress(void *watching, CbProgress progress)
{
    terminal_progress(((const Watching *)watching)->label, progress);
}

static void keep_frame(void *watching, const CbResult *frame)
{
    if (cbone_rank() == 0)
        cb_outcome_add_frame(((const Watching *)watching)->outcome, frame);
}

CbResult *study_do(Study *study, const CbJob *job, Task task)
{
    const CbObserver observer = {show_progress, keep_frame, &interrupted,
                                 &(Watching){study->outcome, job->label}};

    if (!task.request)
        task.request = job->request;
    CbResult *result = worker_do(study->worker, task, &observer);

    /* Somebody's own plugin may have damaged the process for those who come after. */
    if (!cb_choice_is_built_in(job->scheme) || !cb_choice_is_built_in(job->problem))
        worker_retire(study->worker);
    replace(&result->label, job->label);
    replace(&result->scheme, job->scheme->name);
    terminal_progress_end();
    return result;
}

static bool warned_before(const GPtrArray *results, const char *warning)
{
    for (guint i = 0; i < results->len; i++)
        if (g_ptr_array_find_with_equal_func(((const CbResult *)results->pdata[i])->warnings,
                                             warning, g_str_equal, NULL))
            return true;
    return false;
}

bool study_add(Study *study, CbResult *result, GError **error)
{
    g_autoptr(CbResult) owned = result;

    if (result->status == CBONE_BAD_INPUT)
        return cb_bad(error, "%s", result->message);
    for (guint i = 0; i < result->warnings->len; i++)
        if (!warned_before(study->outcome->results, result->warnings->pdata[i]))
            terminal_remark("warning: %s%s%s", study->jobs->len > 1 ? result->label : "",
                            study->jobs->len > 1 ? ": " : "",
                            (const char *)result->warnings->pdata[i]);
    g_ptr_array_add(study->outcome->results, g_steal_pointer(&owned));
    return true;
}

bool study_present(Study *study, void (*print)(const CbOutcome *outcome), GError **error)
{
    const CbOutcome *outcome = study->outcome;
    g_autoptr(CbFigure) figure =
        study->sketch ? cb_figure_new(outcome->results, outcome->view) : NULL;
    CbScreen screen;

    if (cbone_rank() > 0)
        return true;
    if (figure && terminal_screen(&screen)) {
        cb_sketch(stdout, figure, screen);
        putchar('\n');
    }
    if (option(study->arguments, "json"))
        cb_json_outcome(stdout, outcome, false);
    else
        print(outcome);
    return files_write(study, error);
}
