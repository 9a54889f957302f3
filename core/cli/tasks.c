/* The tasks that a worker knows. All that loads or calls a plugin for the lab or for `check` is
 * here, so that those commands survive any plugin and see the latest build of it. */
#include "../analysis/analysis.h"
#include "catalogue.h"
#include "worker.h"

#include <math.h>
#include <string.h>

typedef struct {
    Bench *bench;
    const CbRequest *request;
    GVariant *details;
    const CbObserver *observer;
    CbRegistry *registry;
    GError **error;
} Call;

static CbJob *job_of(const Call *call)
{
    return cb_job_new(call->registry, call->request, call->error);
}

static double number(const Call *call, const char *key, double fallback)
{
    g_variant_lookup(call->details, key, "d", &fallback);
    return fallback;
}

static CbResult *done(void)
{
    CbResult *result = cb_result_new("", "");

    result->status = CBONE_FINISHED;
    return result;
}

static CbResult *execute(const Call *call)
{
    CbJob *job = job_of(call);

    return job ? cb_execute(job, call->observer) : NULL;
}

/* Details: vary, levels, target. */
static CbResult *converge(const Call *call)
{
    g_autoptr(CbJob) job = job_of(call);
    CbLadder ladder = {NULL, (int)number(call, "levels", 0), number(call, "target", 0)};

    g_variant_lookup(call->details, "vary", "&s", &ladder.vary);
    return job ? cb_converge(job, ladder, call->observer) : NULL;
}

static CbResult *stability(const Call *call)
{
    CbJob *job = job_of(call);

    return job ? cb_stability(job, call->observer) : NULL;
}

/* Details: index, into the checks that `plan` listed. */
static CbResult *check(const Call *call)
{
    CbJob *job = job_of(call);
    g_autoptr(GArray) checks = job ? cb_checks_of(job->problem) : NULL;

    return job ? cb_examine(
                     job, g_array_index(checks, CboneCheck, (guint)number(call, "index", 0)).check,
                     false, call->observer)
               : NULL;
}

static CboneStatus is_handled(CboneRun *run)
{
    return run->needs & ~run->scheme->handles ? CBONE_UNSUPPORTED : CBONE_FINISHED;
}

/* Names the first problem that the request's scheme declares it can do, or else the last. */
static bool find_host(const Call *call, CbRequest *request)
{
    const char *spec = ((const CbSetting *)request->schemes->pdata[0])->value;
    g_autofree char *form = catalogue_form(call->registry, spec, call->error);
    g_autoptr(GPtrArray) hosts = form ? catalogue_hosts(call->registry, form) : NULL;

    for (guint i = 0; hosts && i < hosts->len; i++) {
        cb_settings_add(request->problem, "problem", hosts->pdata[i], "", "");
        CbJob *job = i + 1 < hosts->len ? cb_job_new(call->registry, request, NULL) : NULL;
        g_autoptr(CbResult) trial = job ? cb_examine(job, is_handled, true, call->observer) : NULL;

        if (!trial || trial->status == CBONE_FINISHED)
            return true;
    }
    return hosts && cb_bad(call->error,
                           "%s is a %s scheme, which only runs inside another; name that one, with "
                           "this as its option",
                           spec, form);
}

/* Checks the whole request. Gives the details problem, columns, checks, and for each job its label,
 * name and scheme as it is to be asked for. With no problem, it finds one for the first scheme. */
static CbResult *plan(const Call *call)
{
    g_autoptr(CbRequest) request = cb_request_copy(call->request);
    const bool hosted = request->problem->len || !request->schemes->len || find_host(call, request);
    g_autoptr(GPtrArray) jobs =
        hosted ? cb_jobs_plan(request, CB_DEFAULT_SCHEME, call->error) : NULL;

    if (!jobs)
        return NULL;
    const CbChoice *problem = ((const CbJob *)jobs->pdata[0])->problem;
    const char *columns = problem->module.problem.columns;
    g_autoptr(GArray) checks = cb_checks_of(problem);
    CbResult *result = done();
    GVariantBuilder names, planned;

    g_variant_builder_init(&names, G_VARIANT_TYPE_STRING_ARRAY);
    for (guint i = 0; i < checks->len; i++)
        g_variant_builder_add(&names, "s", g_array_index(checks, CboneCheck, i).name);
    g_variant_builder_init(&planned, G_VARIANT_TYPE("a(ssv)"));
    for (guint i = 0; i < jobs->len; i++) {
        const CbJob *job = jobs->pdata[i];
        g_variant_builder_add(&planned, "(ssv)", job->label, job->scheme->name,
                              cb_request_pack(job->request));
    }
    cb_result_detail(result, "problem", g_variant_new_string(problem->name));
    if (columns)
        cb_result_detail(result, "columns", g_variant_new_string(columns));
    cb_result_detail(result, "checks", g_variant_builder_end(&names));
    cb_result_detail(result, "jobs", g_variant_builder_end(&planned));
    return result;
}

/* Gives the detail json: what the lab's forms are made from. The request's schemes are plugins. */
static CbResult *catalogue(const Call *call)
{
    g_autofree char *json = catalogue_for_lab(call->registry, call->request->schemes);
    CbResult *result = done();

    cb_result_detail(result, "json", g_variant_new_string(json));
    return result;
}

static CbResult *snapshot(CboneRun *run)
{
    cb_result_detail(cb_run_measure(run), "t_end",
                     g_variant_new_double(run->timed ? run->clock.t_end : NAN));
    return g_steal_pointer(&run->shared->result);
}

/* Sets up the bench's run. */
static CbResult *open_live(const Call *call)
{
    CbJob *job = job_of(call);

    g_clear_pointer(&call->bench->live, cb_run_free);
    if (!job)
        return NULL;
    call->bench->live = cb_run_new(job, call->observer);
    cb_run_begin(call->bench->live);
    return snapshot(call->bench->live);
}

/* Details: steps and until, which it goes no further than; seconds, after which it pauses anyway.
 */
static CbResult *advance_live(const Call *call)
{
    CboneRun *run = call->bench->live;
    const double until = number(call, "until", INFINITY),
                 pause = cb_now() + number(call, "seconds", 1);
    const double last = (double)run->clock.step + number(call, "steps", INFINITY);

    run->shared->deadline = INFINITY;
    while (run->status == CBONE_CONTINUE && (double)run->clock.step < last &&
           run->clock.t < until && cb_now() < pause)
        cb_run_advance(run, (int64_t)fmin(last - (double)run->clock.step, (double)run->stride),
                       until);
    return snapshot(run);
}

CbResult *task_perform(Bench *bench, Task task, const CbObserver *observer)
{
    static const struct {
        const char *name;
        CbResult *(*perform)(const Call *call);
    } tasks[] = {{"execute", execute}, {"converge", converge}, {"stability", stability},
                 {"check", check},     {"plan", plan},         {"catalogue", catalogue},
                 {"open", open_live}};
    g_autoptr(GError) error = NULL;
    Call call = {bench, task.request, task.details, observer, NULL, &error};

    if (strcmp(task.name, "advance") == 0 && bench->live)
        return advance_live(&call);
    if (!bench->registry)
        bench->registry = cb_registry_open(task.request->config, &error);
    call.registry = bench->registry;
    CbResult *result = NULL;

    for (size_t i = 0; call.registry && i < G_N_ELEMENTS(tasks); i++)
        if (strcmp(tasks[i].name, task.name) == 0)
            result = tasks[i].perform(&call);
    if (!result)
        cb_result_end(result = done(), CBONE_BAD_INPUT, "%s",
                      error ? error->message : "the run is gone");
    return result;
}

void bench_clear(Bench *bench)
{
    g_clear_pointer(&bench->live, cb_run_free);
    g_clear_pointer(&bench->registry, cb_registry_unref);
}
