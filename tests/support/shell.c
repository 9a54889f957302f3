/* Commands, files and JSON. */
#include "scratch.h"

#include <json-glib/json-glib.h>
#include <sys/wait.h>

Outcome shell(const char *command, ...)
{
    const char *words[] = {"/bin/bash", "-c", PRINTED(command), NULL};
    char *out, *err;
    int status;

    ck_assert(g_spawn_sync(NULL, (char **)words, NULL, 0, NULL, NULL, &out, &err, &status, NULL));
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     until_the_test_ends(out, g_free), until_the_test_ends(err, g_free)};
}

const char *shell_ok(const char *command, ...)
{
    const char *text = PRINTED(command);
    const Outcome outcome = shell("%s", text);

    ck_assert_msg(outcome.status == 0, "%.500s: exit %d: %.1500s%.1500s", text, outcome.status,
                  outcome.err, outcome.out);
    return outcome.out;
}

void refused(const char *says, const char *command, ...)
{
    const char *text = PRINTED(command);
    const Outcome outcome = shell("%s", text);

    ck_assert_msg(outcome.status == 2, "%.500s: exit %d, not 2: %.1500s", text, outcome.status,
                  outcome.err);
    assert_contains(outcome.err, says);
}

static JsonNode *json_part(const char *json, const char *path)
{
    g_autoptr(JsonNode) root = json_from_string(json, NULL);

    ck_assert_msg(root, "not JSON: %.1000s", json);
    JsonNode *found =
        until_the_test_ends(json_path_query(path, root, NULL), (GDestroyNotify)json_node_unref);
    JsonArray *matches = json_node_get_array(found);

    ck_assert_msg(json_array_get_length(matches) == 1, "%s is not once in %.2000s", path, json);
    return json_array_get_element(matches, 0);
}

double json_number(const char *json, const char *path)
{
    JsonNode *part = json_part(json, path);

    return JSON_NODE_HOLDS_NULL(part) ? NAN : json_node_get_double(part);
}

const char *json_text(const char *json, const char *path)
{
    return json_node_get_string(json_part(json, path));
}

void write_file(const char *name, const char *text)
{
    remove(name); /* GLib would not shorten a longer file that is there */
    ck_assert(g_file_set_contents_full(name, text, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

const char *read_file(const char *name)
{
    char *text;

    ck_assert_msg(g_file_get_contents(name, &text, NULL, NULL), "cannot read %s", name);
    return until_the_test_ends(text, g_free);
}

const char *source_path(const char *relative)
{
    return until_the_test_ends(g_build_filename(SOURCE_TREE, relative, NULL), g_free);
}

void assert_contains(const char *text, const char *part)
{
    ck_assert_msg(text && strstr(text, part), "'%s' is not in: %.2000s", part,
                  text ? text : "NULL");
}
