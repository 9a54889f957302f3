/* Case files: a command's arguments in a key file.
 *
 *     [case]                      [parameters]          [fem]
 *     problem = advection         initial = box         theta = 0.55
 *     schemes = upwind fem
 *
 * The first two headings may be left out. Any other names a scheme, and holds its options.
 */
#include "../request.h"
#include "keyfile.h"

#include <string.h>

/* Schemes are apart by spaces, semicolons or commas; a comma before `key=` joins options. */
static void add_schemes(CbRequest *request, const CbKeyLine *line, const char *folder)
{
    g_auto(GStrv) words = g_regex_split_simple(
        "(?:[\\s;]|,(?!\\s*[\\w.]+=)(?=\\s*[A-Za-z./]))+(?![^(]*\\))(?![\\w.]+=)", line->value, 0,
        0);

    for (char **word = words; *word; word++)
        if (**word)
            cb_settings_add(request->schemes, "scheme", *word, line->origin, folder);
}

static bool add_scheme_option(CbRequest *request, const CbKeyLine *line, GError **error)
{
    g_autofree char *key = g_ascii_strdown(line->key, -1);
    bool found = false;

    for (guint i = 0; i < request->schemes->len; i++) {
        CbSetting *scheme = request->schemes->pdata[i];
        const size_t length = strcspn(scheme->value, ":");

        if (g_ascii_strncasecmp(scheme->value, line->group, length) != 0 || line->group[length])
            continue;
        g_autofree char *spec = scheme->value;
        scheme->value =
            g_strdup_printf("%s%c%s=%s", spec, spec[length] ? ',' : ':', key, line->value);
        found = true;
    }
    return found ||
           cb_bad(error, "%s: [%s] is not [case], [parameters] or one of the file's schemes",
                  line->origin, line->group);
}

static bool is_general(const CbKeyLine *line)
{
    return !*line->group || g_ascii_strcasecmp(line->group, "case") == 0 ||
           g_ascii_strcasecmp(line->group, "parameters") == 0;
}

bool cb_request_add_case(CbRequest *request, const char *path, GPtrArray *options, GError **error)
{
    static const char *const option_names[] = {"title",   "every",   "view",
                                               "timeout", "threads", NULL};
    g_autoptr(GPtrArray) lines = cb_key_file_read(path, error);
    g_autofree char *folder = g_path_get_dirname(path);

    for (guint i = 0; lines && i < lines->len; i++) {
        const CbKeyLine *line = lines->pdata[i];
        g_autofree char *key = g_ascii_strdown(line->key, -1);

        if (!is_general(line))
            continue;
        if (strcmp(key, "problem") == 0)
            cb_settings_add(request->problem, key, line->value, line->origin, folder);
        else if (strcmp(key, "schemes") == 0 || strcmp(key, "scheme") == 0)
            add_schemes(request, line, folder);
        else
            cb_settings_add(g_strv_contains(option_names, key) ? options : request->settings, key,
                            line->value, line->origin, folder);
    }
    for (guint i = 0; lines && i < lines->len; i++)
        if (!is_general(lines->pdata[i]) && !add_scheme_option(request, lines->pdata[i], error))
            return false;
    return lines &&
           (lines->len || cb_bad(error, "%s has no key = value in it; save it again", path));
}
