/* The calls of cbone/cbone.h. */
#include "config.h"
#include "run.h"

#include <math.h>
#include <string.h>

const char *cbone_version(void)
{
    return PACKAGE_VERSION;
}

const char *cbone_status_name(CboneStatus status)
{
    static const char *const names[] = {"running",     "ok",          "unstable", "not-converged",
                                        "failed",      "unsupported", "crashed",  "timeout",
                                        "interrupted", "bad-input"};

    return (size_t)status < G_N_ELEMENTS(names) ? names[status] : "failed";
}

static CbJob *job_from(const char *text, GError **error)
{
    g_autoptr(CbRequest) request = cb_request_new();
    g_auto(GStrv) words = NULL;

    request->keep_fields = true;
    if (!g_shell_parse_argv(text, NULL, &words, error) ||
        !cb_request_add_words(request, words, error))
        return NULL;
    if (request->schemes->len > 1) {
        (void)cb_bad(error, "a run has one scheme; open one run for each");
        return NULL;
    }
    g_autoptr(GPtrArray) jobs = cb_jobs_plan(request, CB_DEFAULT_SCHEME, error);
    return jobs ? g_ptr_array_steal_index(jobs, 0) : NULL;
}

CboneRun *cbone_open(const char *words)
{
    g_autoptr(GError) error = NULL;
    CboneRun *run = cb_run_new(job_from(words, &error), NULL);

    if (error)
        run->status = cbone_stop(run, CBONE_BAD_INPUT, "%s", error->message);
    else
        cb_run_begin(run);
    return run;
}

CboneStatus cbone_status(CboneRun *run)
{
    if (run->status != CBONE_CONTINUE && !run->parent)
        cb_run_measure(run); /* which may yet find fault with the answer */
    return run->status;
}

CboneStatus cbone_advance(CboneRun *run, int64_t steps)
{
    cb_run_advance(run, steps, INFINITY);
    return cbone_status(run);
}

const char *cbone_get_warning(CboneRun *run, int i)
{
    const GPtrArray *warnings = cb_run_measure(run)->warnings;

    return i >= 0 && (guint)i < warnings->len ? warnings->pdata[i] : NULL;
}

double cbone_get_value(CboneRun *run, const char *name)
{
    double value;

    return cb_result_number(cb_run_measure(run), name, &value) ? value : NAN;
}

const double *cbone_get_field(CboneRun *run, const char *name, const CboneMesh **mesh)
{
    const GPtrArray *views = cb_run_measure(run)->views;

    for (guint v = 0; v < views->len; v++) {
        const CbView *view = views->pdata[v];

        for (guint f = 0; f < view->fields->len; f++) {
            const CbField *field = view->fields->pdata[f];

            if (name && strcmp(field->name, name) != 0)
                continue;
            if (mesh)
                *mesh = &view->mesh;
            return cb_field_data(field);
        }
    }
    return NULL;
}

void cbone_close(CboneRun *run)
{
    cb_run_free(run);
}
