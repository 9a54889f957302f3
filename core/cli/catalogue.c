#include "catalogue.h"

#include "../io/number.h"
#include "terminal.h"

#include <math.h>
#include <string.h>

GPtrArray *catalogue_load(CbRegistry *registry, const char *group)
{
    g_autoptr(GPtrArray) names = cb_registry_names(registry, group);
    GPtrArray *choices = g_ptr_array_new_with_free_func((GDestroyNotify)cb_choice_free);

    for (guint i = 0; i < names->len; i++) {
        g_autoptr(GError) error = NULL;
        CbChoice *choice = cb_choice_new(registry, group, names->pdata[i], &error);

        if (choice)
            g_ptr_array_add(choices, choice);
        else
            terminal_remark("warning: %s is left out: %s", (const char *)names->pdata[i],
                            error->message);
    }
    return choices;
}

char *catalogue_order(const CboneScheme *scheme)
{
    return g_strdup(isinf(scheme->order) ? "spectral"
                    : scheme->order > 0  ? cb_digits(scheme->order, 3).text
                                         : "-");
}

GPtrArray *catalogue_features(const CbModule *module, bool handled)
{
    GPtrArray *names = g_ptr_array_new();

    for (int bit = 0; module->form.features && module->form.features[bit]; bit++)
        if ((module->scheme.handles >> bit & 1) == handled)
            g_ptr_array_add(names, (void *)module->form.features[bit]);
    return names;
}

static void put_parameters(CbJson *json, const CbChoice *choice)
{
    static const char *const types[] = {"real", "integer", "list",   "choice",     "formula",
                                        "text", "file",    "scheme", "passthrough"};

    cb_json_open(json, "parameters", '[');
    for (guint i = 0; i < choice->values->len; i++) {
        const CbValue *value = &g_array_index(choice->values, CbValue, i);

        cb_json_open(json, NULL, '{');
        cb_json_text(json, "name", value->declared->name);
        cb_json_text(json, "type", types[MIN(value->declared->type, CBONE_PASSTHROUGH)]);
        cb_json_text(json, "default", value->text);
        cb_json_text(json, "range", value->declared->range);
        cb_json_text(json, "help", value->declared->help);
        cb_json_close(json, '}');
    }
    cb_json_close(json, ']');
}

void catalogue_json(CbJson *json, const CbChoice *choice)
{
    const CbModule *module = &choice->module;

    cb_json_text(json, "name", choice->name);
    cb_json_text(json, "summary", choice->summary);
    cb_json_text(json, "form", module->form.name);
    cb_json_flag(json, "preset", choice->is_preset);
    if (module->kind == CBONE_KIND_PROBLEM) {
        cb_json_text(json, "equation", module->problem.equation);
        cb_json_text(json, "scheme", module->problem.scheme);
        cb_json_text(json, "answer", module->problem.answer);
        cb_json_text(json, "refine", module->problem.refine);
    } else {
        g_autoptr(GPtrArray) features = catalogue_features(module, true);
        g_autofree char *order = catalogue_order(&module->scheme);

        cb_json_text(json, "order", order);
        cb_json_text(json, "stability", module->scheme.stability);
        cb_json_open(json, "handles", '[');
        for (guint i = 0; i < features->len; i++)
            cb_json_text(json, NULL, features->pdata[i]);
        cb_json_close(json, ']');
    }
    put_parameters(json, choice);
}

/* The form of a scheme given by path, or the first that has one of that name. */
static char *form_of(CbRegistry *registry, const char *name, GError **error)
{
    g_autoptr(GPtrArray) forms = cb_registry_names(registry, NULL), all = g_ptr_array_new();
    CbModule module;

    if (strchr(name, '/'))
        return cb_module_load(name, &module, error) ? g_strdup(module.form.name) : NULL;
    for (guint i = 0; i < forms->len; i++) {
        if (cb_registry_find(registry, forms->pdata[i], name, NULL))
            return g_strdup(forms->pdata[i]);
        g_ptr_array_extend_and_steal(all, cb_registry_names(registry, forms->pdata[i]));
    }
    const char *nearest = cb_nearest(name, all);
    g_autofree char *shown = cb_excerpt(name);

    if (g_str_has_suffix(name, ".so"))
        (void)cb_bad(error, "a plugin's path needs a slash: write ./%s", shown);
    else if (nearest)
        (void)cb_bad(error, "there is no scheme called '%s'; did you mean %s?", shown, nearest);
    else
        (void)cb_bad(error, "there is no scheme called '%s'; `cbone list PROBLEM` shows them",
                     shown);
    return NULL;
}

char *catalogue_form(CbRegistry *registry, const char *spec, GError **error)
{
    g_autoptr(GPtrArray) options = cb_settings_new();
    g_autofree char *name = cb_spec_parse(spec, "", "", options, error);

    return name ? form_of(registry, name, error) : NULL;
}

GPtrArray *catalogue_hosts(CbRegistry *registry, const char *form)
{
    g_autoptr(GPtrArray) names = cb_registry_names(registry, CB_PROBLEMS);
    GPtrArray *hosts = g_ptr_array_new();

    for (guint i = 0; i < names->len; i++) {
        const CbEntry *entry = cb_registry_find(registry, CB_PROBLEMS, names->pdata[i], NULL);
        CbModule problem;

        if (!entry->path || !cb_module_load(entry->path, &problem, NULL) ||
            strcmp(problem.form.name, form) != 0)
            continue;
        const bool examines = cb_extra(problem.problem.extras, "checks", 1);

        if (examines)
            g_ptr_array_set_size(hosts, 0);
        g_ptr_array_add(hosts, entry->name);
        if (examines)
            break;
    }
    return hosts;
}

static void put_choices(CbJson *json, const GPtrArray *choices)
{
    for (guint i = 0; i < choices->len; i++) {
        const CbChoice *choice = choices->pdata[i];

        cb_json_open(json, NULL, '{');
        catalogue_json(json, choice);
        if (choice->module.kind == CBONE_KIND_PROBLEM)
            cb_json_flag(json, "has_stability",
                         cb_extra(choice->module.problem.extras, "stability", 1));
        cb_json_close(json, '}');
    }
}

static void put_plugin(CbJson *json, CbRegistry *registry, const char *path)
{
    g_autoptr(GError) error = NULL;
    CbModule module;
    const bool loaded = cb_module_load(path, &module, &error);
    const bool is_problem = loaded && module.kind == CBONE_KIND_PROBLEM;
    g_autoptr(CbChoice) choice =
        loaded ? cb_choice_new(registry, is_problem ? CB_PROBLEMS : module.form.name, path, &error)
               : NULL;

    cb_json_open(json, NULL, '{');
    cb_json_text(json, "path", path);
    cb_json_flag(json, "is_problem", is_problem);
    if (choice)
        catalogue_json(json, choice);
    else
        cb_json_text(json, "error", error->message);
    cb_json_close(json, '}');
}

char *catalogue_for_lab(CbRegistry *registry, const GPtrArray *plugins)
{
    g_autoptr(GPtrArray) forms = cb_registry_names(registry, NULL),
                         problems = catalogue_load(registry, CB_PROBLEMS);
    char *text = NULL;
    size_t size;
    CbJson json = {open_memstream(&text, &size), false};

    cb_json_open(&json, NULL, '{');
    cb_json_open(&json, "problems", '[');
    put_choices(&json, problems);
    cb_json_close(&json, ']');
    cb_json_open(&json, "schemes", '[');
    for (guint i = 0; i < forms->len; i++) {
        g_autoptr(GPtrArray) schemes = catalogue_load(registry, forms->pdata[i]);
        put_choices(&json, schemes);
    }
    cb_json_close(&json, ']');
    cb_json_open(&json, "plugins", '[');
    for (guint i = 0; i < plugins->len; i++)
        put_plugin(&json, registry, ((const CbSetting *)plugins->pdata[i])->value);
    cb_json_close(&json, ']');
    cb_json_close(&json, '}');
    fclose(json.stream);
    return text;
}
