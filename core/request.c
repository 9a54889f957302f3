#include "request.h"

#include <string.h>

CbRequest *cb_request_new(void)
{
    CbRequest *request = g_new0(CbRequest, 1);

    request->problem = cb_settings_new();
    request->schemes = cb_settings_new();
    request->settings = cb_settings_new();
    request->forced = cb_settings_new();
    request->exports = g_ptr_array_new_with_free_func(g_free);
    return request;
}

void cb_request_free(CbRequest *request)
{
    g_ptr_array_unref(request->problem);
    g_ptr_array_unref(request->schemes);
    g_ptr_array_unref(request->settings);
    g_ptr_array_unref(request->forced);
    g_ptr_array_unref(request->exports);
    if (request->permitted)
        g_ptr_array_unref(request->permitted);
    g_free(request->config);
    g_free(request->checkpoint);
    g_free(request->resume);
    g_free(request);
}

CbRequest *cb_request_copy(const CbRequest *request)
{
    g_autoptr(GVariant) packed = g_variant_ref_sink(cb_request_pack(request));

    return cb_request_unpack(packed);
}

GVariant *cb_settings_pack(const GPtrArray *settings)
{
    GVariantBuilder list;

    g_variant_builder_init(&list, G_VARIANT_TYPE(CB_SETTINGS_TYPE));
    for (guint i = 0; i < settings->len; i++) {
        const CbSetting *s = settings->pdata[i];
        g_variant_builder_add(&list, "(^ay^ay^ay^ay)", s->key, s->value, s->origin, s->folder);
    }
    return g_variant_builder_end(&list);
}

void cb_settings_unpack(GPtrArray *settings, GVariant *packed)
{
    const char *key, *value, *origin, *folder;
    GVariantIter each;

    g_variant_iter_init(&each, packed);
    while (g_variant_iter_next(&each, "(^&ay^&ay^&ay^&ay)", &key, &value, &origin, &folder))
        cb_settings_add(settings, key, value, origin, folder);
}

static GVariant *paths_pack(const GPtrArray *paths)
{
    return g_variant_new_bytestring_array(paths ? (const char *const *)paths->pdata : NULL,
                                          paths ? paths->len : 0);
}

static void paths_unpack(GPtrArray *paths, GVariant *packed)
{
    g_autofree const char **list = g_variant_get_bytestring_array(packed, NULL);

    for (const char **path = list; *path; path++)
        g_ptr_array_add(paths, g_strdup(*path));
}

#define REQUEST_FORMAT "(@*@*@*@*@*@*b^ay^ay^ayddddib)"

GVariant *cb_request_pack(const CbRequest *r)
{
    return g_variant_new(REQUEST_FORMAT, cb_settings_pack(r->problem), cb_settings_pack(r->schemes),
                         cb_settings_pack(r->settings), cb_settings_pack(r->forced),
                         paths_pack(r->exports), paths_pack(r->permitted), r->permitted != NULL,
                         r->config ? r->config : "", r->checkpoint ? r->checkpoint : "",
                         r->resume ? r->resume : "", r->checkpoint_every, r->timeout, r->max_memory,
                         r->every, r->threads, r->keep_fields);
}

CbRequest *cb_request_unpack(GVariant *packed)
{
    CbRequest *r = cb_request_new();
    g_autoptr(GVariant) problem = NULL, schemes = NULL, settings = NULL, forced = NULL,
                        exports = NULL, permitted = NULL;
    gboolean restricted, keep_fields;
    char **paths[] = {&r->config, &r->checkpoint, &r->resume};

    g_variant_get(packed, REQUEST_FORMAT, &problem, &schemes, &settings, &forced, &exports,
                  &permitted, &restricted, paths[0], paths[1], paths[2], &r->checkpoint_every,
                  &r->timeout, &r->max_memory, &r->every, &r->threads, &keep_fields);
    cb_settings_unpack(r->problem, problem);
    cb_settings_unpack(r->schemes, schemes);
    cb_settings_unpack(r->settings, settings);
    cb_settings_unpack(r->forced, forced);
    paths_unpack(r->exports, exports);
    if (restricted) {
        r->permitted = g_ptr_array_new_with_free_func(g_free);
        paths_unpack(r->permitted, permitted);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
        if (!**paths[i])
            g_clear_pointer(paths[i], g_free);
    r->keep_fields = keep_fields;
    return r;
}

/* `dt = 0.5` and `dt= 0.5` reach the program in pieces. */
static bool check_spacing(char *const *word, GError **error)
{
    if (**word == '=' || (word[1] && *word[1] == '=') ||
        (word[1] && g_str_has_suffix(*word, "=") && !cb_is_setting(word[1])))
        return cb_bad(error, "write key=value without spaces round the =");
    return true;
}

bool cb_request_add_words(CbRequest *request, char *const *words, GError **error)
{
    bool named_schemes = false;

    for (char *const *word = words; word && *word; word++) {
        if (!check_spacing(word, error))
            return false;
        if (cb_is_setting(*word)) {
            cb_settings_add_word(request->settings, *word, "", "");
        } else if (request->problem->len == 0) {
            cb_settings_add(request->problem, "problem", *word, "", "");
        } else {
            if (!named_schemes)
                g_ptr_array_set_size(request->schemes, 0);
            named_schemes = true;
            cb_settings_add(request->schemes, "scheme", *word, "", "");
        }
    }
    return true;
}
