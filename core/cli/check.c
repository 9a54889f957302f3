/* cbone check */
#include "commands.h"
#include "exercise.h"
#include "findings.h"
#include "grid.h"
#include "study.h"
#include "terminal.h"

#include <string.h>

#define PATIENCE 5.0 /* seconds for one call of a plugin on these small cases */
#define TIMEOUT 30.0 /* for one check */

static CbResult *ask(Study *study, const char *task, const CbRequest *request, GVariant *details)
{
    const CbObserver observer = {.interrupted = &interrupted};
    const double patience = option(study->arguments, "timeout") ? 0 : PATIENCE;

    return worker_do(study->worker, (Task){task, request, details, patience}, &observer);
}

/* The request for the job that a plan found, and its label and name. */
static CbRequest *planned_job(const CbResult *plan, char **label, char **name)
{
    g_autoptr(GVariant) jobs = g_variant_lookup_value(plan->details, "jobs", NULL), packed = NULL;

    g_variant_get_child(jobs, 0, "(ssv)", label, name, &packed);
    return cb_request_unpack(packed);
}

static void run_checks(Study *study, const CbResult *plan, const CbRequest *request,
                       Findings *findings)
{
    g_autofree const char **names = NULL;

    g_variant_lookup(plan->details, "checks", "^a&s", &names);
    for (int i = 0; names[i] && !interrupted; i++) {
        g_autoptr(CbResult) found =
            ask(study, "check", request, g_variant_new_parsed("{'index': <%d>}", (double)i));

        findings_add(findings, names[i], found->status, found->message);
        findings->result->seconds += found->seconds;
        /* A scheme that does not even run has nothing more to tell. */
        if ((i == 0 && findings->failed) || found->status == CBONE_CRASHED ||
            found->status == CBONE_TIMEOUT)
            break;
    }
}

/* Examines a scheme against what it declares. */
static CbResult *examine(Study *study, const CbRequest *base, const char *scheme)
{
    g_autoptr(CbRequest) request = cb_request_copy(base);
    g_autofree char *label = NULL, *name = NULL;
    Findings findings;

    g_ptr_array_set_size(request->schemes, 0);
    cb_settings_add(request->schemes, "scheme", scheme, "", "");
    g_autoptr(CbResult) plan = ask(study, "plan", request, NULL);

    if (plan->status != CBONE_FINISHED) {
        if (base->schemes->len == 1 && plan->status == CBONE_BAD_INPUT)
            return g_steal_pointer(&plan);
        findings_open(&findings, scheme, scheme);
        findings_add(&findings, "loads", plan->status, plan->message);
        return findings_close(&findings);
    }
    g_autoptr(CbRequest) job = planned_job(plan, &label, &name);

    g_free(study->outcome->problem);
    g_variant_lookup(plan->details, "problem", "s", &study->outcome->problem);
    findings_open(&findings, base->schemes->len > 1 ? scheme : label, name);
    run_checks(study, plan, job, &findings);
    return findings_close(&findings);
}

/* The scheme's result on a criterion, with its `distance` from the scheme that it is to be like. */
static CbResult *attempt(Study *study, const Exercise *exercise, const Criterion *criterion,
                         const CbRequest *base, const char *scheme, GError **error)
{
    g_autoptr(CbRequest) request = criterion_request(exercise, criterion, base, scheme, error);
    g_autoptr(CbResult) plan = request ? ask(study, "plan", request, NULL) : NULL;

    if (!plan || plan->status != CBONE_FINISHED)
        return g_steal_pointer(&plan);
    g_autoptr(CbResult) result = ask(study, criterion->task, request, NULL);

    if (!criterion->like || result->status != CBONE_FINISHED)
        return g_steal_pointer(&result);
    g_autoptr(CbRequest) other =
        criterion_request(exercise, criterion, base, criterion->like, error);
    g_autoptr(CbResult) model = ask(study, criterion->task, other, NULL);
    double largest, l2;

    if (model->status != CBONE_FINISHED || !cb_result_distance(model, result, &largest, &l2)) {
        (void)cb_bad(error, "%s: like = %s gives no field to compare with. %s", criterion->origin,
                     criterion->like, model->message);
        return NULL;
    }
    cb_numbers_set(result->values, "distance", largest);
    return g_steal_pointer(&result);
}

/* Adds the finding and the marks for one criterion. */
static bool judge(const Criterion *criterion, const CbResult *result, Findings *findings,
                  GError **error)
{
    g_autofree char *found = NULL;
    const bool finished = result->status == CBONE_FINISHED;
    const bool passed = finished && criterion_holds(criterion, result, &found, error);
    const bool died = result->status == CBONE_CRASHED || result->status == CBONE_TIMEOUT;
    g_autoptr(GString) message = g_string_new(found);

    if (*error)
        return false;
    if (result->status == CBONE_BAD_INPUT)
        g_string_assign(message, result->message);
    else if (!finished)
        g_string_printf(message, "it ends as %s: %s", cbone_status_name(result->status),
                        result->message);
    else if (!passed)
        g_string_append_printf(message, ", and it needs %s", criterion->expect);
    if (!passed && !died && criterion->hint && result->status != CBONE_BAD_INPUT)
        g_string_append_printf(message, ". Hint: %s", criterion->hint);
    findings_add(findings, criterion->name, passed || died ? result->status : CBONE_FAILED,
                 message->str);
    cb_numbers_set(findings->result->values, criterion->name, passed ? criterion->marks : 0);
    return true;
}

static CbResult *mark(Study *study, const Exercise *exercise, const CbRequest *base,
                      const char *scheme, GError **error)
{
    double marks = 0, out_of = 0, got = 0;
    Findings findings;

    findings_open(&findings, scheme, scheme);
    cb_numbers_set(findings.result->values, "marks", 0);
    cb_numbers_set(findings.result->values, "out_of", 0);
    for (guint i = 0; i < exercise->criteria->len; i++) {
        const Criterion *criterion = exercise->criteria->pdata[i];
        g_autoptr(CbResult) result = attempt(study, exercise, criterion, base, scheme, error);

        if (result && result->status == CBONE_BAD_INPUT && base->schemes->len == 1)
            (void)cb_bad(error, "%s", result->message);
        if (!result || *error || !judge(criterion, result, &findings, error)) {
            cb_result_free(findings_close(&findings));
            return NULL;
        }
        cb_result_number(findings.result, criterion->name, &got);
        marks += got;
        out_of += criterion->marks;
        findings.result->seconds += result->seconds;
    }
    cb_numbers_set(findings.result->values, "marks", marks);
    cb_numbers_set(findings.result->values, "out_of", out_of);
    return findings_close(&findings);
}

/* A class's marks: a row for each plugin and a column for each check. */
static void print_marks(const CbOutcome *outcome)
{
    g_autoptr(GPtrArray) names = cb_value_names(outcome->results);
    g_autoptr(Grid) grid = grid_new("lr");

    g_ptr_array_set_size(names, (int)names->len - 2); /* passed and failed */
    grid_cell(grid, "plugin");
    for (guint v = 0; v < names->len; v++)
        grid_cell(grid, "%s", (const char *)names->pdata[v]);
    for (guint i = 0; i < outcome->results->len; i++) {
        grid_row(grid);
        grid_cell(grid, "%s", ((const CbResult *)outcome->results->pdata[i])->label);
        for (guint v = 0; v < names->len; v++)
            grid_value(grid, outcome->results->pdata[i], names->pdata[v], 3);
    }
    grid_print(grid, "", true);
    print_messages(outcome);
}

/* The first word is a scheme like the rest, unless it names a problem. */
static CbRequest *check_request(Arguments *arguments, GError **error)
{
    g_autoptr(CbRequest) request = arguments_request(arguments, error);
    g_autoptr(CbRegistry) registry = request ? cb_registry_open(request->config, error) : NULL;

    if (!registry)
        return NULL;
    if (request->problem->len &&
        !cb_registry_find(registry, CB_PROBLEMS,
                          ((const CbSetting *)request->problem->pdata[0])->value, NULL))
        g_ptr_array_insert(request->schemes, 0, g_ptr_array_steal_index(request->problem, 0));
    if (request->schemes->len == 0 || request->settings->len > 0) {
        (void)cb_bad(error,
                     request->schemes->len
                         ? "check picks its own cases; give a scheme's options as scheme:key=value"
                         : "name a scheme to check, as in `cbone check ./mine/mine.so`");
        return NULL;
    }
    request->timeout = request->timeout > 0 ? request->timeout : TIMEOUT;
    return g_steal_pointer(&request);
}

/* A key that one plugin lacks is its author's fault. One that all lack is the exercise's. */
static bool exercise_is_sound(const Exercise *exercise, const GPtrArray *results, GError **error)
{
    for (guint c = 0; c < exercise->criteria->len && results->len; c++) {
        const char *origin = ((const Criterion *)exercise->criteria->pdata[c])->origin;
        guint blamed = 0;

        for (guint i = 0; i < results->len; i++)
            blamed += strstr(((const CbResult *)results->pdata[i])->message, origin) != NULL;
        if (blamed == results->len)
            return cb_bad(error, "%s",
                          strstr(((const CbResult *)results->pdata[0])->message, origin));
    }
    return true;
}

static int check(Arguments *arguments, GError **error)
{
    const char *id = option(arguments, "exercise");
    g_autoptr(CbRequest) request = check_request(arguments, error);
    g_autoptr(Exercise) exercise = request && id ? exercise_open(id, error) : NULL;
    g_autoptr(Study) study = *error ? NULL : study_unplanned(arguments, error);
    bool all_pass = true;

    if (!study || !request)
        return EXIT_BAD_INPUT;
    for (guint i = 0; i < request->schemes->len && !interrupted; i++) {
        const char *scheme = ((const CbSetting *)request->schemes->pdata[i])->value;
        CbResult *result = exercise ? mark(study, exercise, request, scheme, error)
                                    : examine(study, request, scheme);

        if (!result || !study_add(study, result, error))
            return EXIT_BAD_INPUT;
        all_pass &= result->status == CBONE_FINISHED;
        worker_retire(study->worker);
    }
    if (exercise && !exercise_is_sound(exercise, study->outcome->results, error))
        return EXIT_BAD_INPUT;
    if (!study_present(study, exercise && request->schemes->len > 1 ? print_marks : print_findings,
                       error))
        return EXIT_BAD_INPUT;
    return interrupted ? EXIT_INTERRUPTED : all_pass ? EXIT_SUCCESS : EXIT_NOT_OK;
}

const Command check_command = {
    "check",
    "[PROBLEM] SCHEME...",
    "Examine a scheme against what it declares, or mark an exercise",
    "exercise json out threads timeout max-memory in-process quiet",
    "Examples:\n"
    "  cbone check ./mine/mine.so\n"
    "  cbone check wave fem\n"
    "  cbone check ./mine/mine.so --exercise mass-lumping\n"
    "  cbone check class/*/*.so --exercise mass-lumping --out marks.csv\n\n"
    "Exits with 1 if any check fails. A plugin is native code, and runs with your rights.\n",
    check};
