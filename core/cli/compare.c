/* cbone compare */
#include "../io/number.h"
#include "commands.h"
#include "study.h"
#include "terminal.h"

#include <cbone/ranks.h>
#include <math.h>

#define LEAST_ALLOWANCE 2.0 /* seconds that every entrant in a race gets, ... */
#define SLOWNESS 10.0       /* ... or this many times the winner's so far */

/* The time allowed to the next scheme of a race; 0 while nobody has finished. */
static double allowance(const GPtrArray *results)
{
    double best = INFINITY, setting_up = 0;

    for (guint i = 0; i < results->len; i++) {
        const CbResult *result = results->pdata[i];

        if (result->status == CBONE_FINISHED)
            best = fmin(best, result->seconds);
        setting_up = fmax(setting_up, result->problem_seconds);
    }
    if (isinf(best))
        return results->len ? 5 * LEAST_ALLOWANCE + 2 * setting_up : 0;
    return fmax(LEAST_ALLOWANCE, SLOWNESS * best) + 2 * setting_up;
}

static bool has_own_error(const CbJob *job, const CbResult *result)
{
    const char *name = job->problem->module.problem.error;
    double value;

    return name && cb_result_number(result, name, &value);
}

/* With no exact solution, the schemes can still be held against the first that ended well. */
static bool add_difference(const char *answer, const CbResult *first, CbResult *result)
{
    double ours, theirs, largest, l2;

    if (answer && cb_result_number(first, answer, &theirs) &&
        cb_result_number(result, answer, &ours)) {
        cb_numbers_set(result->values, "difference", ours - theirs);
        return true;
    }
    if (answer || !cb_result_distance(first, result, &largest, &l2))
        return false;
    cb_numbers_set(result->values, "difference_max", largest);
    cb_numbers_set(result->values, "difference_l2", l2);
    return true;
}

static void add_differences(CbOutcome *outcome, const char *answers)
{
    const CbResult *first = NULL;
    const char *answer = NULL;
    bool any = false;

    for (guint i = 0; i < outcome->results->len; i++) {
        CbResult *result = outcome->results->pdata[i];

        if (result->status != CBONE_FINISHED)
            continue;
        first = first ? first : result;
        answer = cb_result_first_of(first, answers);
        any |= result != first && (answer || !answers) && add_difference(answer, first, result);
    }
    if (!any)
        return;
    g_autofree char *columns = outcome->columns;

    outcome->columns =
        columns ? g_strconcat("difference_max ", columns, " difference", NULL) : NULL;
    outcome->note = g_strdup_printf(
        "No exact solution is known, so the table shows differences in %s from %s, not errors.",
        answer ? answer : cb_result_main_field(first)->name, first->label);
}

static bool run_all(Study *study, GError **error)
{
    const CbJob *first = study->jobs->pdata[0];
    const CboneProblem *problem = &first->problem->module.problem;
    const bool unnamed = study->request->schemes->len == 0,
               race = unnamed && first->problem->module.form.race;
    const bool differences = study->jobs->len > 1 && problem->error;
    bool exact = false;

    for (guint i = 0; i < study->jobs->len && !interrupted; i++) {
        const CbJob *job = study->jobs->pdata[i];

        job->request->keep_fields |= differences && !exact && !problem->answer;
        if (race && !study->request->timeout && cbone_ranks() == 1)
            job->request->timeout = allowance(study->outcome->results);
        CbResult *result = study_do(study, job, (Task){.name = "execute"});

        exact |= has_own_error(job, result);
        if (unnamed && !race && result->inapplicable)
            g_ptr_array_add(study->outcome->skipped, result);
        else if (!study_add(study, result, error))
            return false;
    }
    if (study->outcome->results->len == 0 && study->outcome->skipped->len > 0)
        return cb_bad(error, "%s", ((const CbResult *)study->outcome->skipped->pdata[0])->message);
    if (differences && !exact)
        add_differences(study->outcome, problem->answer);
    return true;
}

static int compare(Arguments *arguments, GError **error)
{
    g_autoptr(Study) study =
        study_new(arguments, arguments_request(arguments, error), CB_ALL_SCHEMES, error);

    if (!study || !run_all(study, error) || !study_present(study, print_table, error))
        return EXIT_BAD_INPUT;
    return interrupted ? EXIT_INTERRUPTED : EXIT_SUCCESS;
}

const Command compare_command = {
    "compare",
    "PROBLEM [SCHEME...] [key=value...]",
    "Run several schemes on one problem, side by side",
    STUDY_OPTIONS " every",
    "Examples:\n"
    "  cbone compare advection\n"
    "  cbone compare advection upwind cip fem:theta=0.55,tune=1/3 initial=box --plot box.png\n"
    "  cbone compare advection upwind upwind:n=256 ./mine/mine.so\n"
    "  cbone compare matrix file=A.mtx\n\n"
    "With no scheme named, all that apply are run. key=value goes to the problem, or else to each\n"
    "scheme that takes it; scheme:key=value goes to that scheme's run alone. A scheme that fails,\n"
    "crashes or hangs is a row of the table, and the exit status is still 0.\n",
    compare};
