/* Putting a page together from the files in page/. */
#include "../io/text.h"
#include "../places.h"
#include "scene.h"

#include <string.h>

#define INCLUDE "<!-- include "

static char *page_file(const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(cb_places()->data, "core/lab/page", name, NULL);
    size_t size;

    return cb_load_bytes(path, CB_KEY_FILE_LIMIT, &size, error);
}

char *page_assemble(const char *name, const char *nonce, GError **error)
{
    g_autofree char *outline = page_file(name, error);
    g_autoptr(GString) page = g_string_new(NULL);

    for (char *rest = outline, *line; (line = cb_next_line(&rest));) {
        if (!g_str_has_prefix(line, INCLUDE)) {
            g_string_append_printf(page, "%s\n", line);
            continue;
        }
        g_autofree char *part =
            g_strndup(line + strlen(INCLUDE), strcspn(line + strlen(INCLUDE), " "));
        g_autofree char *text = page_file(part, error);
        const char *tag = g_str_has_suffix(part, ".css") ? "style" : "script";

        if (!text)
            return NULL;
        g_string_append_printf(page, "<%s nonce=\"%s\">\n%s</%s>\n", tag, nonce, text, tag);
    }
    return outline ? g_string_free(g_steal_pointer(&page), FALSE) : NULL;
}
