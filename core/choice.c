#include "choice.h"

#include <string.h>

enum { DEEPEST = 16 }; /* presets of presets, and schemes within schemes */

/* Every problem takes this one. */
static const CboneParameter probe[] = {
    {"probe", CBONE_LIST, NULL, NULL, "a place at which to report the main field"}, {0}};

GArray *cb_offers_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(CbOffer));
}

void cb_offers_add(GArray *offers, const GPtrArray *settings)
{
    for (guint i = 0; i < settings->len; i++) {
        const CbSetting *setting = settings->pdata[i];
        g_array_append_val(offers, ((CbOffer){setting, setting->key}));
    }
}

static void value_clear(void *data)
{
    CbValue *value = data;

    g_free(value->text);
    g_free(value->folder);
    if (value->list)
        g_array_unref(value->list);
    if (value->nested)
        cb_choice_free(value->nested);
}

void cb_choice_free(CbChoice *choice)
{
    g_free(choice->name);
    g_free(choice->summary);
    g_free(choice->path);
    g_free(choice->scheme);
    g_ptr_array_unref(choice->presets);
    g_ptr_array_unref(choice->options);
    g_array_unref(choice->values);
    g_free(choice);
}

CbValue *cb_choice_value(const CbChoice *choice, const char *key)
{
    const size_t length = strcspn(key, ".");

    for (guint i = 0; i < choice->values->len; i++) {
        CbValue *value = &g_array_index(choice->values, CbValue, i);

        if (strncmp(value->declared->name, key, length) == 0 && !value->declared->name[length])
            return value;
    }
    return NULL;
}

bool cb_choice_is_built_in(const CbChoice *choice)
{
    for (guint i = 0; i < choice->values->len; i++) {
        const CbChoice *nested = g_array_index(choice->values, CbValue, i).nested;

        if (nested && !cb_choice_is_built_in(nested))
            return false;
    }
    return choice->built_in;
}

static void declare(CbChoice *choice, const CboneParameter *table)
{
    for (; table && table->name; table++)
        if (!cb_choice_value(choice, table->name))
            g_array_append_val(choice->values, ((CbValue){.declared = table}));
}

static bool unknown(const CbChooser *chooser, const char *group, const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = cb_registry_names(chooser->registry, group);
    g_autofree char *shown = cb_excerpt(name), *hint = cb_suggest(name, names);

    if (g_str_has_suffix(name, ".so"))
        return cb_bad(error, "a plugin's path needs a slash: write ./%s", shown);
    if (strcmp(group, CB_PROBLEMS) == 0)
        return cb_bad(error, "there is no problem called '%s'; %s", shown, hint);
    return cb_bad(error, "there is no %s scheme called '%s'; %s", group, shown, hint);
}

static bool load(CbChoice *choice, const char *group, const char *path, GError **error)
{
    const CbModule *module = &choice->module;
    const bool wants_problem = strcmp(group, CB_PROBLEMS) == 0;

    if (choice->built_in && !g_file_test(path, G_FILE_TEST_EXISTS))
        return cb_bad(error,
                      "this cbone was built without %s; install the library it needs and "
                      "configure again",
                      choice->name);
    choice->path = g_strdup(path);
    if (!cb_module_load(path, &choice->module, error))
        return false;
    if (wants_problem != (module->kind == CBONE_KIND_PROBLEM))
        return cb_bad(error, "%s is a %s; name the problem first, then its schemes", path,
                      wants_problem ? "scheme" : "problem");
    if (!wants_problem && strcmp(group, module->form.name) != 0)
        return cb_bad(error,
                      "%s is a %s scheme, and a %s scheme is needed here; `cbone list` "
                      "shows each problem's form",
                      path, module->form.name, group);
    if (!choice->name)
        choice->name = g_strdup(module->name);
    if (!choice->summary)
        choice->summary = g_strdup(module->summary);
    declare(choice, module->parameters);
    declare(choice, wants_problem ? probe : module->form.parameters);
    return true;
}

/* In a problem's preset, scheme=NAME is no parameter. */
static void take_default_scheme(CbChoice *choice, GPtrArray *settings)
{
    for (guint i = 0; i < settings->len && choice->module.kind == CBONE_KIND_PROBLEM; i++) {
        const CbSetting *setting = settings->pdata[i];

        if (strcmp(setting->key, "scheme") == 0) {
            g_free(choice->scheme);
            choice->module.problem.scheme = choice->scheme = g_strdup(setting->value);
            g_ptr_array_remove_index(settings, i--);
        }
    }
}

/* Follows presets down to a module. Their settings are added innermost first. */
static bool resolve(const CbChooser *chooser, CbChoice *choice, const char *group, const char *name,
                    const CbEntry *from, int depth, GError **error)
{
    if (strchr(name, '/')) {
        g_autofree char *path = from ? g_canonicalize_filename(name, from->folder) : g_strdup(name);
        return load(choice, group, path, error);
    }
    const CbEntry *entry = cb_registry_find(chooser->registry, group, name,
                                            from && strcmp(from->name, name) == 0 ? from : NULL);
    if (!entry)
        return unknown(chooser, group, name, error);
    if (!choice->name)
        choice->name = g_strdup(name);
    choice->built_in = entry->built_in;
    if (entry->path)
        return load(choice, group, entry->path, error);
    if (depth == DEEPEST)
        return cb_bad(error, "the preset %s leads back to itself; base it on a module", name);

    g_autoptr(GPtrArray) settings = cb_settings_new();
    g_autofree char *base =
        cb_spec_parse(entry->preset, entry->origin, entry->folder, settings, error);

    choice->is_preset = true;
    if (!choice->summary)
        choice->summary = g_strdup(*entry->summary ? entry->summary : entry->preset);
    if (!base)
        return false;
    if (!resolve(chooser, choice, group, base, entry, depth + 1, error)) {
        cb_blame(error, depth == 0 ? entry->origin : NULL);
        return false;
    }
    take_default_scheme(choice, settings);
    cb_settings_extend(choice->presets, settings);
    return true;
}

CbChoice *cb_choice_open(const CbChooser *chooser, const char *group, const char *spec,
                         const CbSetting *source, GError **error)
{
    const char *origin = source ? source->origin : "", *folder = source ? source->folder : "";
    g_autoptr(CbChoice) choice = g_new0(CbChoice, 1);

    choice->presets = cb_settings_new();
    choice->options = cb_settings_new();
    choice->values = g_array_new(FALSE, FALSE, sizeof(CbValue));
    g_array_set_clear_func(choice->values, value_clear);

    g_autofree char *name = cb_spec_parse(spec, origin, folder, choice->options, error);
    if (!name)
        return NULL;
    g_autofree char *located =
        strchr(name, '/') && *folder ? cb_path_from(folder, name) : g_strdup(name);

    if (strchr(located, '/') && chooser->permitted &&
        !g_ptr_array_find_with_equal_func((GPtrArray *)chooser->permitted, located, g_str_equal,
                                          NULL)) {
        (void)cb_bad(error, "a plugin's path is only taken from the command line; name it there");
        return NULL;
    }
    if (!resolve(chooser, choice, group, located, NULL, 0, error)) {
        cb_blame(error, origin);
        return NULL;
    }
    return g_steal_pointer(&choice);
}

static bool assign(const CbChooser *chooser, CbChoice *choice, const GArray *offers, int depth,
                   GError **error);

/* A nested scheme hears keys that its parent does not know, then its own, then "parameter.key". */
static bool choose_nested(const CbChooser *chooser, const CbChoice *parent, CbValue *value,
                          const CbSetting *source, const GArray *offers, int depth, GError **error)
{
    const char *name = value->declared->name;
    g_autoptr(GArray) passed = cb_offers_new(), addressed = cb_offers_new();

    if (depth == DEEPEST || !value->declared->range)
        return cb_bad(error, "%s=%s nests without end, or declares no form", name, value->text);
    value->nested = cb_choice_open(chooser, value->declared->range, value->text, source, error);
    if (!value->nested)
        return false;
    for (guint i = 0; i < offers->len; i++) {
        CbOffer offer = g_array_index(offers, CbOffer, i);
        const CbValue *owner = cb_choice_value(parent, offer.key);

        if (!owner) {
            g_array_append_val(passed, offer);
        } else if (owner == value && strchr(offer.key, '.')) {
            offer.key = strchr(offer.key, '.') + 1;
            g_array_append_val(addressed, offer);
        }
    }
    cb_offers_add(passed, value->nested->presets);
    cb_offers_add(passed, value->nested->options);
    g_array_append_vals(passed, addressed->data, addressed->len);
    return assign(chooser, value->nested, passed, depth + 1, error);
}

static bool assign(const CbChooser *chooser, CbChoice *choice, const GArray *offers, int depth,
                   GError **error)
{
    for (guint v = 0; v < choice->values->len; v++) {
        CbValue *value = &g_array_index(choice->values, CbValue, v);
        const CboneParameter *declared = value->declared;
        const CbSetting *source = NULL;

        for (guint i = 0; i < offers->len; i++)
            if (strcmp(g_array_index(offers, CbOffer, i).key, declared->name) == 0) {
                source = g_array_index(offers, CbOffer, i).setting;
                g_hash_table_add(chooser->taken, (void *)source);
            }
        if (!source && !declared->fallback)
            continue;
        value->given = source != NULL;
        value->folder = g_strdup(source ? source->folder : "");
        if (source && declared->type == CBONE_PASSTHROUGH && chooser->permitted)
            return cb_bad(error, "%s is only taken by `cbone run` and `compare`", declared->name);
        if (!cb_value_set(value, source ? source->value : declared->fallback, error)) {
            cb_blame(error, source ? source->origin : choice->path);
            return false;
        }
        if (declared->type == CBONE_NESTED &&
            !choose_nested(chooser, choice, value, source, offers, depth, error))
            return false;
    }
    return true;
}

bool cb_choice_assign(const CbChooser *chooser, CbChoice *choice, const GArray *offers,
                      GError **error)
{
    return assign(chooser, choice, offers, 0, error);
}

CbChoice *cb_choice_new(CbRegistry *registry, const char *group, const char *spec, GError **error)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    const CbChooser chooser = {registry, NULL, taken};
    g_autoptr(CbChoice) choice = cb_choice_open(&chooser, group, spec, NULL, error);
    g_autoptr(GArray) offers = cb_offers_new();

    if (!choice)
        return NULL;
    cb_offers_add(offers, choice->presets);
    cb_offers_add(offers, choice->options);
    if (!assign(&chooser, choice, offers, 0, error) ||
        !cb_choice_check_taken(&chooser, choice, NULL, error))
        return NULL;
    return g_steal_pointer(&choice);
}
