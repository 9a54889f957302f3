/* The keys of a choice: listing them, recording their values, and refusing those it lacks. */
#include "choice.h"

#include <string.h>

void cb_choice_keys(const CbChoice *choice, const char *prefix, GPtrArray *keys)
{
    for (guint i = 0; i < choice->values->len; i++) {
        const CbValue *value = &g_array_index(choice->values, CbValue, i);
        g_autofree char *inner = g_strconcat(prefix, value->declared->name, ".", NULL);

        g_ptr_array_add(keys, g_strconcat(prefix, value->declared->name, NULL));
        if (value->nested)
            cb_choice_keys(value->nested, inner, keys);
    }
}

void cb_choice_record(const CbChoice *choice, const char *prefix, GVariantBuilder *record)
{
    for (guint i = 0; i < choice->values->len; i++) {
        const CbValue *value = &g_array_index(choice->values, CbValue, i);
        g_autofree char *key = g_strconcat(prefix, value->declared->name, NULL);
        g_autofree char *inner = g_strconcat(key, ".", NULL);
        GVariant *recorded = cb_value_record(value);

        if (recorded)
            g_variant_builder_add(record, "{sv}", key, recorded);
        if (value->nested)
            cb_choice_record(value->nested, inner, record);
    }
}

bool cb_check_taken(const CbChooser *chooser, const GPtrArray *settings, const char *owner,
                    const GPtrArray *keys, GError **error)
{
    for (guint i = 0; i < settings->len; i++) {
        const CbSetting *setting = settings->pdata[i];

        if (g_hash_table_contains(chooser->taken, setting))
            continue;
        const char *nearest = cb_nearest(setting->key, keys);
        g_autofree char *shown = cb_excerpt(setting->key);

        if (nearest)
            (void)cb_bad(error, "'%s' is not a parameter of %s; did you mean %s?", shown, owner,
                         nearest);
        else
            (void)cb_bad(error, "'%s' is not a parameter of %s; `cbone describe` lists them", shown,
                         owner);
        cb_blame(error, setting->origin);
        return false;
    }
    return true;
}

bool cb_choice_check_taken(const CbChooser *chooser, const CbChoice *choice,
                           const GPtrArray *other_keys, GError **error)
{
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);

    cb_choice_keys(choice, "", keys);
    for (guint i = 0; other_keys && i < other_keys->len; i++)
        g_ptr_array_add(keys, g_strdup(other_keys->pdata[i]));
    if (!cb_check_taken(chooser, choice->presets, choice->name, keys, error) ||
        !cb_check_taken(chooser, choice->options, choice->name, keys, error))
        return false;
    for (guint i = 0; i < choice->values->len; i++) {
        const CbChoice *nested = g_array_index(choice->values, CbValue, i).nested;

        if (nested && !cb_choice_check_taken(chooser, nested, NULL, error))
            return false;
    }
    return true;
}
