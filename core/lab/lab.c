/* The lab's set-up: its secrets, its limits, its presets and the files that those permit. */
#include "lab.h"

#include "../io/text.h"
#include "../places.h"

#include <string.h>
#include <sys/random.h>

#define TIMEOUT 10.0   /* seconds to set a run up, or analyse a scheme */
#define MAX_MEMORY 5e8 /* bytes for a run */
enum { SECRET_BYTES = 16 };

static char *secret(void)
{
    unsigned char bytes[SECRET_BYTES];
    GString *hex = g_string_new(NULL);

    if (getrandom(bytes, sizeof bytes, 0) != sizeof bytes)
        return g_string_free(hex, TRUE);
    for (size_t i = 0; i < sizeof bytes; i++)
        g_string_append_printf(hex, "%02x", bytes[i]);
    return g_string_free(hex, FALSE);
}

static void preset_free(void *data)
{
    Preset *preset = data;

    g_free(preset->title);
    g_free(preset->about);
    g_ptr_array_unref(preset->words);
    g_free(preset);
}

/* Text that names a file becomes a permitted path; other text stays as it is. */
static char *permit(Lab *lab, const char *text, const char *folder)
{
    g_autofree char *path = *folder && !g_path_is_absolute(text)
                                ? g_build_filename(folder, text, NULL)
                                : g_strdup(text);

    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return g_strdup(text);
    g_ptr_array_add(lab->base->permitted, g_strdup(path));
    return g_steal_pointer(&path);
}

/* A plugin need not be built yet. */
static void permit_plugin(Lab *lab, const char *path)
{
    if (!strchr(path, '/') ||
        g_ptr_array_find_with_equal_func(lab->base->permitted, path, g_str_equal, NULL))
        return;
    g_ptr_array_add(lab->base->permitted, g_strdup(path));
    cb_settings_add(lab->base->schemes, "plugin", path, "", "");
}

static void add_specs(Lab *lab, Preset *preset, const GPtrArray *specs)
{
    for (guint i = 0; i < specs->len; i++) {
        const CbSetting *spec = specs->pdata[i];
        g_autoptr(GPtrArray) options = cb_settings_new();
        g_autofree char *name = cb_spec_parse(spec->value, "", "", options, NULL);

        permit_plugin(lab, name ? name : "");
        for (guint k = 0; k < options->len; k++)
            g_free(permit(lab, ((const CbSetting *)options->pdata[k])->value, ""));
        g_ptr_array_add(preset->words, g_strdup(spec->value));
    }
}

static Preset *add_preset(Lab *lab, const CbRequest *request)
{
    Preset *preset = g_new0(Preset, 1);

    preset->words = g_ptr_array_new_with_free_func(g_free);
    add_specs(lab, preset, request->problem);
    add_specs(lab, preset, request->schemes);
    for (guint i = 0; i < request->settings->len; i++) {
        const CbSetting *setting = request->settings->pdata[i];
        g_autofree char *value = permit(lab, setting->value, setting->folder);

        g_ptr_array_add(preset->words, g_strdup_printf("%s=%s", setting->key, value));
    }
    g_ptr_array_add(lab->presets, preset);
    return preset;
}

/* The comment at the top of a case file, which says what to look for. */
static char *opening_comment(const char *path)
{
    size_t size;
    g_autofree char *text = cb_load_text(path, CB_KEY_FILE_LIMIT, &size, NULL);
    GString *comment = g_string_new(NULL);

    for (char *rest = text, *line; (line = cb_next_line(&rest)) && (*line == '#' || !comment->len);)
        if (*line == '#')
            g_string_append(comment, line + 1);
    return g_strchug(g_string_free(comment, FALSE));
}

static void add_example(Lab *lab, const char *path)
{
    g_autoptr(CbRequest) request = cb_request_new();
    g_autoptr(GPtrArray) options = cb_settings_new();

    if (!cb_request_add_case(request, path, options, NULL))
        return;
    Preset *preset = add_preset(lab, request);

    preset->about = opening_comment(path);
    for (guint i = 0; i < options->len; i++)
        if (strcmp(((const CbSetting *)options->pdata[i])->key, "title") == 0 && !preset->title)
            preset->title = g_strdup(((const CbSetting *)options->pdata[i])->value);
    if (!preset->title)
        preset->title = g_path_get_basename(path);
}

static void add_examples(Lab *lab)
{
    g_autofree char *folder = g_build_filename(cb_places()->data, "examples", NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);

    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);

        if (g_str_has_suffix(name, ".case"))
            add_example(lab, path);
    }
}

Lab *lab_new(CbRequest *request, GError **error)
{
    G_GNUC_UNUSED g_autoptr(CbRequest) taken = request;
    g_autoptr(Lab) lab = g_new0(Lab, 1);
    CbRequest *base = lab->base = cb_request_new();

    lab->presets = g_ptr_array_new_with_free_func(preset_free);
    base->permitted = g_ptr_array_new_with_free_func(g_free);
    base->config = g_strdup(request->config);
    base->timeout = request->timeout > 0 ? request->timeout : TIMEOUT;
    base->max_memory = request->max_memory > 0 ? request->max_memory : MAX_MEMORY;
    base->threads = MAX(request->threads, 1); /* the schemes already run side by side */
    base->keep_fields = true;
    if (!(lab->token = secret()) || !(lab->nonce = secret())) {
        (void)cb_bad(error, "the system gives no random numbers for the lab's token");
        return NULL;
    }
    lab->policy = g_strdup_printf(
        "default-src 'none'; script-src 'nonce-%s'; style-src 'nonce-%s'; connect-src 'self'; "
        "img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
        lab->nonce, lab->nonce);
    add_preset(lab, request);
    add_examples(lab);
    return g_steal_pointer(&lab);
}

void lab_free(Lab *lab)
{
    for (int i = 0; i < MOST_STAGES; i++)
        g_clear_pointer(&lab->stages[i].stage, stage_free);
    g_ptr_array_unref(lab->presets);
    cb_request_free(lab->base);
    g_free(lab->token);
    g_free(lab->nonce);
    g_free(lab->policy);
    g_free(lab);
}
