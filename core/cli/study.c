#include "study.h"

#include "../io/json.h"
#include "terminal.h"

#include <cbone/ranks.h>

static void replace(char **slot, const char *text)
{
    g_free(*slot);
    *slot = text ? g_utf8_make_valid(text, -1) : NULL;
}

static Study *blank_study(Arguments *arguments, CbRequest *request)
{
    Study *study = g_new0(Study, 1);
    CbScreen screen;

    study->arguments = arguments;
    study->request = request;
    study->worker = worker_new(option(arguments, "in-process") || cbone_ranks() > 1);
    study->sketch = terminal_screen(&screen) && !option(arguments, "json") &&
                    !option(arguments, "quiet") && cbone_ranks() == 1;
    return study;
}

static bool prepare(Study *study, const char *problem, const char *columns, GError **error)
{
    const Arguments *arguments = study->arguments;
    CbOutcome *outcome = study->outcome = cb_outcome_new(problem);

    replace(&outcome->command, arguments->typed);
    replace(&outcome->columns, columns);
    replace(&outcome->view, option(arguments, "view"));
    if (option(arguments, "title"))
        replace(&outcome->title, option(arguments, "title"));
    if (!files_prepare(study, error))
        return false;
    catch_interrupts();
    return true;
}

Study *study_new(Arguments *arguments, CbRequest *request, CbUnnamed unnamed, GError **error)
{
    g_autoptr(Study) study = blank_study(arguments, request);

    if (request && unnamed == CB_ALL_SCHEMES) /* `run` may need no worker */
        worker_warm(study->worker);
    if (!request || !(study->jobs = cb_jobs_plan(request, unnamed, error)))
        return NULL;
    const CbChoice *problem = ((const CbJob *)study->jobs->pdata[0])->problem;

    return prepare(study, problem->name, problem->module.problem.columns, error)
               ? g_steal_pointer(&study)
               : NULL;
}

Study *study_unplanned(Arguments *arguments, GError **error)
{
    g_autoptr(Study) study = blank_study(arguments, NULL);

    study->jobs = g_ptr_array_new();
    return prepare(study, arguments->command->name, NULL, error) ? g_steal_pointer(&study) : NULL;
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
    cb_result_name(result, job->label, job->scheme->name);
    terminal_progress_end();
    return result;
}

bool study_add(Study *study, CbResult *result, GError **error)
{
    g_autoptr(CbResult) owned = result;

    if (result->status == CBONE_BAD_INPUT)
        return cb_bad(error, "%s", result->message);
    g_ptr_array_add(study->outcome->results, g_steal_pointer(&owned));
    return true;
}

static bool has_warning(const CbResult *result, const char *warning)
{
    return g_ptr_array_find_with_equal_func(result->warnings, warning, g_str_equal, NULL);
}

/* Each once, after the names of the schemes that have it, unless all do or it names its own. */
static void print_warnings(const GPtrArray *results)
{
    g_autoptr(GHashTable) said = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < results->len; i++) {
        const CbResult *result = results->pdata[i];

        for (guint w = 0; w < result->warnings->len; w++) {
            char *warning = result->warnings->pdata[w];
            g_autoptr(GPtrArray) labels = g_ptr_array_new();

            for (guint k = i; k < results->len; k++)
                if (has_warning(results->pdata[k], warning))
                    g_ptr_array_add(labels, ((CbResult *)results->pdata[k])->label);
            g_autofree char *whose = cb_join(labels);
            const bool plain = labels->len == results->len || starts_with_name(warning, whose);

            if (g_hash_table_add(said, warning))
                terminal_remark("warning: %s%s%s", plain ? "" : whose, plain ? "" : ": ", warning);
        }
    }
}

bool study_each(Study *study, const char *task, GVariant *details, GError **error)
{
    for (guint i = 0; i < study->jobs->len && !interrupted; i++) {
        CbResult *result =
            study_do(study, study->jobs->pdata[i], (Task){.name = task, .details = details});

        if (study->request->schemes->len == 0 && result->inapplicable)
            g_ptr_array_add(study->outcome->skipped, result);
        else if (!study_add(study, result, error))
            return false;
    }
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
    print_warnings(outcome->results);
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
