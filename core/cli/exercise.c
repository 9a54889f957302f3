#include "exercise.h"

#include "../expression.h"
#include "../io/keyfile.h"
#include "../io/number.h"
#include "../places.h"

#include <math.h>
#include <string.h>

#define DESCRIPTION "exercise.conf"

static void criterion_free(void *data)
{
    Criterion *criterion = data;

    g_free(criterion->name);
    g_strfreev(criterion->words);
    g_free(criterion->like);
    g_free(criterion->expect);
    g_free(criterion->hint);
    g_free(criterion->origin);
    g_free(criterion);
}

void exercise_free(Exercise *exercise)
{
    g_free(exercise->id);
    g_free(exercise->title);
    g_free(exercise->folder);
    g_free(exercise->start);
    g_free(exercise->statement);
    g_ptr_array_unref(exercise->criteria);
    g_free(exercise);
}

/* A teacher's folders come first. */
static GStrv shelves(void)
{
    const char *more = g_getenv("CBONE_EXERCISE_PATH");
    g_autofree char *all = g_strdup_printf("%s:%s/exercises", more ? more : "", cb_places()->data);

    return g_strsplit(all, ":", -1);
}

static bool holds_one(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, DESCRIPTION, NULL);

    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static int alphabetical(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GPtrArray *exercise_ids(void)
{
    g_auto(GStrv) all = shelves();
    GPtrArray *ids = g_ptr_array_new_with_free_func(g_free);

    for (char **shelf = all; *shelf; shelf++) {
        g_autoptr(GDir) listing = **shelf ? g_dir_open(*shelf, 0, NULL) : NULL;

        for (const char *id; listing && (id = g_dir_read_name(listing));) {
            g_autofree char *folder = g_build_filename(*shelf, id, NULL);

            if (holds_one(folder) && !g_ptr_array_find_with_equal_func(ids, id, g_str_equal, NULL))
                g_ptr_array_add(ids, g_strdup(id));
        }
    }
    g_ptr_array_sort(ids, alphabetical);
    return ids;
}

static char *find_folder(const char *name, GError **error)
{
    g_auto(GStrv) all = shelves();

    if (g_str_has_suffix(name, DESCRIPTION))
        return g_path_get_dirname(name);
    if (strchr(name, '/'))
        return g_strdup(name);
    for (char **shelf = all; *shelf; shelf++) {
        g_autofree char *folder = g_build_filename(*shelf, name, NULL);

        if (**shelf && holds_one(folder))
            return g_steal_pointer(&folder);
    }
    g_autoptr(GPtrArray) ids = exercise_ids();
    g_autofree char *shown = cb_excerpt(name), *hint = cb_suggest(name, ids);

    if (holds_one(name))
        (void)cb_bad(error, "an exercise's path needs a slash: write ./%s", shown);
    else
        (void)cb_bad(error, "there is no exercise called '%s'; %s", shown, hint);
    return NULL;
}

static bool set_text(char **slot, const char *text)
{
    g_free(*slot);
    *slot = g_strdup(text);
    return true;
}

static bool read_general(Exercise *exercise, const char *key, const char *value, GError **error)
{
    g_autofree char *path = g_build_filename(exercise->folder, value, NULL);

    if (strcmp(key, "title") == 0)
        return set_text(&exercise->title, value);
    if (strcmp(key, "start") == 0 || strcmp(key, "statement") == 0)
        return set_text(strcmp(key, "start") == 0 ? &exercise->start : &exercise->statement, path);
    return cb_bad(error, "[exercise] takes title, start and statement, not '%s'", key);
}

static bool read_criterion(Criterion *criterion, const char *key, const char *value, GError **error)
{
    static const char *const commands[][2] = {
        {"run", "execute"}, {"converge", "converge"}, {"stability", "stability"}};

    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (strcmp(key, commands[i][0]) == 0) {
            if (criterion->task)
                return cb_bad(error, "a check has one of run, converge and stability");
            criterion->task = commands[i][1];
            return g_shell_parse_argv(value, NULL, &criterion->words, error);
        }
    if (strcmp(key, "expect") == 0)
        return set_text(&criterion->expect, value);
    if (strcmp(key, "like") == 0)
        return set_text(&criterion->like, value);
    if (strcmp(key, "hint") == 0)
        return set_text(&criterion->hint, value);
    if (strcmp(key, "marks") == 0)
        return (cb_is_number(value, true, &criterion->marks) && criterion->marks >= 0) ||
               cb_bad(error, "marks must be a number, at least 0");
    return cb_bad(error,
                  "a check takes run, converge, stability, like, expect, hint and marks, not '%s'",
                  key);
}

static Criterion *criterion_named(Exercise *exercise, const CbKeyLine *line)
{
    for (guint i = 0; i < exercise->criteria->len; i++)
        if (strcmp(((Criterion *)exercise->criteria->pdata[i])->name, line->group) == 0)
            return exercise->criteria->pdata[i];
    Criterion *criterion = g_new0(Criterion, 1);

    criterion->name = g_strdup(line->group);
    criterion->origin = g_strdup(line->origin);
    criterion->marks = 1;
    g_ptr_array_add(exercise->criteria, criterion);
    return criterion;
}

static bool read_description(Exercise *exercise, const char *path, GError **error)
{
    g_autoptr(GPtrArray) lines = cb_key_file_read(path, error);

    for (guint i = 0; lines && i < lines->len; i++) {
        const CbKeyLine *line = lines->pdata[i];
        g_autofree char *key = g_ascii_strdown(line->key, -1);
        const bool general = !*line->group || g_ascii_strcasecmp(line->group, "exercise") == 0;

        if (general ? !read_general(exercise, key, line->value, error)
                    : !read_criterion(criterion_named(exercise, line), key, line->value, error)) {
            cb_blame(error, line->origin);
            return false;
        }
    }
    for (guint i = 0; i < exercise->criteria->len; i++) {
        const Criterion *criterion = exercise->criteria->pdata[i];

        if (!criterion->task || !criterion->expect)
            return cb_bad(error,
                          "%s: the check [%s] needs both run = and expect =", criterion->origin,
                          criterion->name);
    }
    return lines &&
           (exercise->criteria->len ||
            cb_bad(error, "%s has no check; add a [heading] with run = and expect =", path));
}

Exercise *exercise_open(const char *name, GError **error)
{
    g_autoptr(Exercise) exercise = g_new0(Exercise, 1);

    exercise->criteria = g_ptr_array_new_with_free_func(criterion_free);
    if (!(exercise->folder = find_folder(name, error)))
        return NULL;
    g_autofree char *path = g_build_filename(exercise->folder, DESCRIPTION, NULL);

    exercise->id = g_path_get_basename(exercise->folder);
    exercise->title = g_strdup(exercise->id);
    exercise->start = g_build_filename(exercise->folder, "start.c", NULL);
    exercise->statement = g_build_filename(exercise->folder, "statement.md", NULL);
    return read_description(exercise, path, error) ? g_steal_pointer(&exercise) : NULL;
}

CbRequest *criterion_request(const Exercise *exercise, const Criterion *criterion,
                             const CbRequest *base, const char *scheme, GError **error)
{
    g_autoptr(CbRequest) request = cb_request_copy(base);

    g_ptr_array_set_size(request->problem, 0);
    g_ptr_array_set_size(request->schemes, 0);
    for (char **word = criterion->words; *word; word++)
        if (cb_is_setting(*word)) {
            cb_settings_add_word(request->forced, *word, criterion->origin, exercise->folder);
        } else if (request->problem->len == 0) {
            cb_settings_add(request->problem, "problem", *word, criterion->origin,
                            exercise->folder);
        } else {
            (void)cb_bad(error, "%s: name a problem and key=value, but no scheme",
                         criterion->origin);
            return NULL;
        }
    cb_settings_add(request->schemes, "scheme", scheme, "", "");
    request->keep_fields = criterion->like != NULL;
    return g_steal_pointer(&request);
}

bool criterion_holds(const Criterion *criterion, const CbResult *result, char **found,
                     GError **error)
{
    g_autoptr(GString) names = g_string_new("steps");
    g_autoptr(GArray) at = g_array_new(FALSE, FALSE, sizeof(double));

    g_array_append_val(at, ((double){(double)result->steps}));
    for (guint i = 0; i < result->values->len; i++) {
        const CbNumber *number = &g_array_index(result->values, CbNumber, i);
        /* These two are also the names of functions. */
        const bool shadowed = strcmp(number->name, "min") == 0 || strcmp(number->name, "max") == 0;

        if (strcmp(number->name, "steps") == 0 ||
            !g_regex_match_simple("^[A-Za-z]\\w*$", number->name, 0, 0))
            continue;
        g_string_append_printf(names, ",%s%s", number->name, shadowed ? "imum" : "");
        g_array_append_val(at, number->value);
    }
    g_autoptr(CbExpression) condition = cb_expression_new(criterion->expect, names->str, error);

    if (!condition) {
        g_prefix_error(error, "%s: expect = %s: ", criterion->origin, criterion->expect);
        return false;
    }
    *found = cb_expression_place(condition, &g_array_index(at, double, 0));
    return fabs(cb_expression_value(condition, &g_array_index(at, double, 0))) > 0;
}
