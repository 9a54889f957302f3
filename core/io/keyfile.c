#include "keyfile.h"

#include "../places.h"
#include "text.h"

#include <string.h>

static void key_line_free(void *data)
{
    CbKeyLine *line = data;

    g_free(line->group);
    g_free(line->key);
    g_free(line->value);
    g_free(line->comment);
    g_free(line->origin);
    g_free(line);
}

/* Drops a comment that follows a space, and quotes round the whole. */
static char *bare_value(char *value)
{
    g_strstrip(value);
    char *closing = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;

    if (closing) {
        const char next = closing[1 + strspn(closing + 1, " \t")];

        if (next == '\0' || next == '#') {
            *closing = '\0';
            return value + 1;
        }
    }
    for (char *c = value; *c; c++)
        if (*c == '#' && (c == value || g_ascii_isspace(c[-1]))) {
            *c = '\0';
            break;
        }
    return g_strchomp(value);
}

static bool read_heading(char *line, const char *origin, const char **group, GError **error)
{
    char *heading = bare_value(line);

    if (!g_str_has_suffix(heading, "]"))
        return cb_bad(error, "%s: this heading lacks its closing ]", origin);
    heading[strlen(heading) - 1] = '\0';
    *group = g_strstrip(heading + 1);
    return true;
}

static bool read_entry(char *line, CbKeyLine *entry, GHashTable *seen, GError **error)
{
    char *equals = strchr(line, '=');

    if (!equals || equals == line) {
        g_autofree char *shown = cb_excerpt(line);
        return cb_bad(error, "%s: '%s' is not of the form key = value; start a comment with #",
                      entry->origin, shown);
    }
    *equals = '\0';
    entry->key = g_strdup(g_strstrip(line));
    entry->value = g_strdup(bare_value(equals + 1));

    g_autofree char *full = g_strdup_printf("%s\n%s", entry->group, entry->key);
    const CbKeyLine *earlier = g_hash_table_lookup(seen, full);

    if (earlier && strcmp(earlier->value, entry->value) != 0)
        return cb_bad(error, "%s: %s is already set at %s; keep one of them", entry->origin,
                      entry->key, earlier->origin);
    g_hash_table_insert(seen, g_steal_pointer(&full), entry);
    return true;
}

GPtrArray *cb_key_file_read(const char *path, GError **error)
{
    size_t size;
    g_autofree char *text = cb_load_text(path, CB_KEY_FILE_LIMIT, &size, error);
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(key_line_free);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *group = "", *comment = "";
    char *rest = text, *line;

    if (!text)
        return NULL;
    for (int number = 1; (line = cb_next_line(&rest)); number++) {
        g_strstrip(line);
        if (!*line || *line == '#' || *line == ';') {
            comment = *line ? g_strchug(line + 1) : "";
            continue;
        }
        g_autofree char *origin = g_strdup_printf("%s:%d", path, number);

        if (*line == '[') {
            if (!read_heading(line, origin, &group, error))
                return NULL;
        } else {
            CbKeyLine *entry = g_new0(CbKeyLine, 1);

            g_ptr_array_add(entries, entry);
            entry->group = g_strdup(group);
            entry->comment = g_strdup(comment);
            entry->origin = g_steal_pointer(&origin);
            if (!read_entry(line, entry, seen, error))
                return NULL;
        }
        comment = "";
    }
    return g_steal_pointer(&entries);
}

GPtrArray *cb_defaults(const char *group, GError **error)
{
    g_autofree char *path = g_build_filename(cb_places()->data, "templates/defaults.conf", NULL);
    g_autoptr(GPtrArray) lines = cb_key_file_read(path, error);

    for (guint i = lines ? lines->len : 0; i-- > 0;)
        if (strcmp(((const CbKeyLine *)lines->pdata[i])->group, group) != 0)
            g_ptr_array_remove_index(lines, i);
    if (lines && !lines->len) {
        (void)cb_bad(error, "%s has lost its [%s]; install cbone again", path, group);
        return NULL;
    }
    return g_steal_pointer(&lines);
}
