#include "setting.h"

#include "expression.h"

#include <string.h>

static void setting_free(void *data)
{
    CbSetting *setting = data;

    g_free(setting->key);
    g_free(setting->value);
    g_free(setting->origin);
    g_free(setting->folder);
    g_free(setting);
}

GPtrArray *cb_settings_new(void)
{
    return g_ptr_array_new_with_free_func(setting_free);
}

void cb_settings_add(GPtrArray *settings, const char *key, const char *value, const char *origin,
                     const char *folder)
{
    CbSetting *setting = g_new(CbSetting, 1);

    *setting =
        (CbSetting){g_strdup(key), g_strstrip(g_strdup(value)), g_strdup(origin), g_strdup(folder)};
    g_ptr_array_add(settings, setting);
}

void cb_settings_extend(GPtrArray *settings, const GPtrArray *more)
{
    for (guint i = 0; i < more->len; i++) {
        const CbSetting *s = more->pdata[i];
        cb_settings_add(settings, s->key, s->value, s->origin, s->folder);
    }
}

bool cb_is_setting(const char *word)
{
    const char *c = word;

    if (!g_ascii_isalpha(*c))
        return false;
    while (g_ascii_isalnum(*c) || *c == '_' || *c == '.' || *c == '-')
        c++;
    c += strspn(c, " ");
    return c[0] == '=' && c[1] != '=';
}

void cb_settings_add_word(GPtrArray *settings, const char *word, const char *origin,
                          const char *folder)
{
    g_autofree char *key = g_strchomp(g_strndup(word, strcspn(word, "=")));

    cb_settings_add(settings, key, strchr(word, '=') + 1, origin, folder);
}

char *cb_spec_parse(const char *spec, const char *origin, const char *folder, GPtrArray *options,
                    GError **error)
{
    const char *colon = strchr(spec, ':');

    while (colon && strchr(spec, '/') && !cb_is_setting(colon + 1 + strspn(colon + 1, " ")) &&
           strchr(colon, '/'))
        colon = strchr(colon + 1, ':'); /* that one was part of a path */
    if (!colon)
        return g_strstrip(g_strdup(spec));
    g_auto(GStrv) pieces = cb_split(colon + 1, ',');

    if (!cb_is_setting(pieces[0])) {
        g_autofree char *shown = cb_excerpt(spec);
        (void)cb_bad(error, "%s: options are written name:key=value,key=value", shown);
        cb_blame(error, origin);
        return NULL;
    }
    /* A comma that no key follows belongs to the value: a list, or a mistake to be named later. */
    for (char **piece = pieces; *piece;) {
        g_autoptr(GString) word = g_string_new(*piece++);

        while (*piece && !cb_is_setting(*piece))
            g_string_append_printf(word, ",%s", *piece++);
        cb_settings_add_word(options, word->str, origin, folder);
    }
    return g_strstrip(g_strndup(spec, (size_t)(colon - spec)));
}

char *cb_path_from(const char *folder, const char *path)
{
    g_autofree char *start = g_canonicalize_filename(folder, NULL);

    return g_canonicalize_filename(path, start);
}

void cb_blame(GError **error, const char *origin)
{
    if (origin && *origin)
        g_prefix_error(error, "%s: ", origin);
}
