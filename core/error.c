/* Wording that messages share. */
#include "error.h"

#include <string.h>

enum { LONGEST_NAME = 48, LONGEST_EXCERPT = 80 };

/* Insertions, deletions, changes and swaps of neighbours that turn a into b, ignoring case. */
static size_t distance(const char *a, const char *b)
{
    const size_t m = MIN(strlen(a), LONGEST_NAME), n = MIN(strlen(b), LONGEST_NAME);
    size_t d[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};

    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            const bool differ = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            d[i][j] = MIN(MIN(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = MIN(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[m][n];
}

const char *cb_nearest(const char *word, const GPtrArray *names)
{
    const char *nearest = NULL;
    size_t least = strlen(word) / 3 + 2;

    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        size_t d = distance(word, name);

        if (d > 2 && strlen(word) >= 3 && g_str_has_prefix(name, word))
            d = 2;
        if (d < least && d < MAX(strlen(word), strlen(name))) {
            least = d;
            nearest = name;
        }
    }
    return nearest;
}

char *cb_join(const GPtrArray *names)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < names->len; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", (const char *)names->pdata[i]);
    return g_string_free(text, FALSE);
}

char *cb_suggest(const char *word, const GPtrArray *names)
{
    const char *nearest = cb_nearest(word, names);
    g_autofree char *all = cb_join(names);

    if (nearest)
        return g_strdup_printf("did you mean %s?", nearest);
    return names->len ? g_strdup_printf("choose from %s", all) : g_strdup("there are none");
}

char *cb_excerpt(const char *text)
{
    g_autofree char *start = g_strndup(text, (size_t)8 * LONGEST_EXCERPT);
    g_autofree char *valid = g_utf8_make_valid(start, -1);
    GString *shown = g_string_new(NULL);
    const char *c = valid;

    for (int count = 0; *c && count < LONGEST_EXCERPT; c = g_utf8_next_char(c), count++)
        g_string_append_unichar(shown,
                                g_unichar_iscntrl(g_utf8_get_char(c)) ? ' ' : g_utf8_get_char(c));
    return g_string_free(g_string_append(shown, *c ? "..." : ""), FALSE);
}
