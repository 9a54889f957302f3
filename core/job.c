#include "job.h"

#include <string.h>

void cb_job_free(CbJob *job)
{
    cb_registry_unref(job->registry);
    cb_request_free(job->request);
    g_clear_pointer(&job->problem, cb_choice_free);
    g_clear_pointer(&job->scheme, cb_choice_free);
    g_free(job->label);
    g_free(job);
}

static CbChoice *open_problem(const CbChooser *chooser, const CbRequest *request, GError **error)
{
    if (request->problem->len == 0) {
        (void)cb_bad(error, "name a problem; `cbone list` shows them");
        return NULL;
    }
    const CbSetting *problem = request->problem->pdata[request->problem->len - 1];
    return cb_choice_open(chooser, CB_PROBLEMS, problem->value, problem, error);
}

/* Offers the settings, except those that `first` has the first claim on. */
static void offer_except(GArray *offers, const GPtrArray *settings, const CbChoice *first)
{
    for (guint i = 0; i < settings->len; i++) {
        const CbSetting *setting = settings->pdata[i];

        if (!cb_choice_value(first, setting->key))
            g_array_append_val(offers, ((CbOffer){setting, setting->key}));
    }
}

/* The problem has the first claim on bare keys, and the scheme on those after its colon. */
static bool assign(const CbChooser *chooser, CbJob *job, const CbRequest *request, GError **error)
{
    g_autoptr(GArray) to_problem = cb_offers_new(), to_scheme = cb_offers_new();
    g_autoptr(GPtrArray) problem_keys = g_ptr_array_new_with_free_func(g_free);

    cb_offers_add(to_problem, job->problem->presets);
    cb_offers_add(to_problem, job->problem->options);
    cb_offers_add(to_problem, request->settings);
    offer_except(to_problem, job->scheme->presets, job->scheme);
    offer_except(to_problem, job->scheme->options, job->scheme);
    cb_offers_add(to_problem, request->forced);

    offer_except(to_scheme, request->settings, job->problem);
    cb_offers_add(to_scheme, job->scheme->presets);
    cb_offers_add(to_scheme, job->scheme->options);
    offer_except(to_scheme, request->forced, job->problem);

    if (!cb_choice_assign(chooser, job->problem, to_problem, error) ||
        !cb_choice_assign(chooser, job->scheme, to_scheme, error))
        return false;
    cb_choice_keys(job->problem, "", problem_keys);
    return cb_choice_check_taken(chooser, job->problem, NULL, error) &&
           cb_choice_check_taken(chooser, job->scheme, problem_keys, error);
}

static char *label_of(const CbChoice *scheme)
{
    GString *label = g_string_new(scheme->name);

    for (guint i = 0; i < scheme->options->len; i++) {
        const CbSetting *option = scheme->options->pdata[i];
        g_string_append_printf(label, "%c%s=%s", i ? ',' : ':', option->key, option->value);
    }
    g_autofree char *whole = g_string_free(label, FALSE);
    return cb_excerpt(whole);
}

static CbJob *job_new(const CbChooser *chooser, const CbRequest *request, const CbSetting *scheme,
                      GError **error)
{
    g_autoptr(CbJob) job = g_new0(CbJob, 1);

    job->registry = cb_registry_ref(chooser->registry);
    job->request = cb_request_copy(request);
    g_ptr_array_set_size(job->request->schemes, 0);
    cb_settings_add(job->request->schemes, scheme->key, scheme->value, scheme->origin,
                    scheme->folder);
    if (!(job->problem = open_problem(chooser, request, error)) ||
        !(job->scheme = cb_choice_open(chooser, job->problem->module.form.name, scheme->value,
                                       scheme, error)) ||
        !assign(chooser, job, request, error))
        return NULL;
    job->label = label_of(job->scheme);
    return g_steal_pointer(&job);
}

CbJob *cb_job_new(CbRegistry *registry, const CbRequest *request, GError **error)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);

    return job_new(&(CbChooser){registry, request->permitted, taken}, request,
                   request->schemes->pdata[0], error);
}

static void add_unnamed(CbRegistry *registry, const CbChoice *problem, CbUnnamed unnamed,
                        GPtrArray *schemes)
{
    const char *form = problem->module.form.name, *usual = problem->module.problem.scheme;
    g_autoptr(GPtrArray) names = cb_registry_names(registry, form);

    if (unnamed == CB_DEFAULT_SCHEME && (usual || names->len)) {
        cb_settings_add(schemes, "scheme", usual ? usual : names->pdata[0], "", "");
        return;
    }
    for (guint i = 0; i < names->len; i++) {
        const CbEntry *entry = cb_registry_find(registry, form, names->pdata[i], NULL);

        if (!entry->built_in || !entry->preset)
            cb_settings_add(schemes, "scheme", entry->name, "", "");
    }
}

/* Two plugins may have one name, and one scheme may be named twice. */
static void tell_apart(GPtrArray *jobs)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < jobs->len; i++) {
        CbJob *job = jobs->pdata[i];
        g_autofree char *plain = g_strdup(job->label);

        for (int copy = 2; g_hash_table_contains(seen, job->label); copy++) {
            g_free(job->label);
            job->label = g_strdup_printf("%s (%d)", plain, copy);
        }
        g_hash_table_add(seen, job->label);
    }
}

static bool check_bare_keys(const CbChooser *chooser, const CbRequest *request,
                            const GPtrArray *jobs, GError **error)
{
    const CbJob *first = jobs->pdata[0];
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *owners = g_strdup_printf(
        "%s or %s", first->problem->name, jobs->len == 1 ? first->scheme->name : "these schemes");

    cb_choice_keys(first->problem, "", keys);
    for (guint i = 0; i < jobs->len; i++)
        cb_choice_keys(((const CbJob *)jobs->pdata[i])->scheme, "", keys);
    return cb_check_taken(chooser, request->settings, owners, keys, error) &&
           cb_check_taken(chooser, request->forced, owners, keys, error);
}

GPtrArray *cb_jobs_plan(const CbRequest *request, CbUnnamed unnamed, GError **error)
{
    g_autoptr(CbRegistry) registry = cb_registry_open(request->config, error);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    const CbChooser chooser = {registry, request->permitted, taken};
    g_autoptr(CbChoice) problem = registry ? open_problem(&chooser, request, error) : NULL;
    g_autoptr(GPtrArray) schemes = cb_settings_new();
    g_autoptr(GPtrArray) jobs = g_ptr_array_new_with_free_func((GDestroyNotify)cb_job_free);

    if (!problem)
        return NULL;
    cb_settings_extend(schemes, request->schemes);
    if (schemes->len == 0)
        add_unnamed(registry, problem, unnamed, schemes);
    if (schemes->len == 0) {
        (void)cb_bad(error, "no scheme is listed for %s; name one by its path", problem->name);
        return NULL;
    }
    for (guint i = 0; i < schemes->len; i++) {
        CbJob *job = job_new(&chooser, request, schemes->pdata[i], error);

        if (!job)
            return NULL;
        g_ptr_array_add(jobs, job);
    }
    tell_apart(jobs);
    return check_bare_keys(&chooser, request, jobs, error) ? g_steal_pointer(&jobs) : NULL;
}

char *cb_capable_schemes(CbRegistry *registry, const char *form, uint64_t needs, uint64_t traits)
{
    g_autoptr(GPtrArray) names = cb_registry_names(registry, form), capable = g_ptr_array_new();

    for (guint i = 0; i < names->len; i++) {
        const CbEntry *entry = cb_registry_find(registry, form, names->pdata[i], NULL);
        CbModule module;

        if (entry->path && cb_module_load(entry->path, &module, NULL) &&
            !(needs & ~module.scheme.handles) && !(traits & ~module.scheme.traits))
            g_ptr_array_add(capable, entry->name);
    }
    return cb_join(capable);
}
