#include "catalogue.h"

#include "../io/number.h"
#include "terminal.h"

#include <math.h>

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
