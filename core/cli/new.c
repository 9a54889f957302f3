/* cbone new */
#include "../io/keyfile.h"
#include "../io/output.h"
#include "../io/text.h"
#include "../places.h"
#include "catalogue.h"
#include "commands.h"
#include "exercise.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The folder's files, gathered before any is written. */
typedef struct {
    const char *name;
    GHashTable *files; /* name to text */
    GString *sources, *cflags, *libs;
    GString *rivals; /* a problem and schemes to compare it with, if any are known */
} Draft;

static bool add_source(Draft *draft, const char *path, const char *as, GError **error);

/* Brings along the headers that a source includes from beside it, since the folder is flat. */
static gboolean localise_include(const GMatchInfo *match, GString *text, void *data)
{
    void **context = data;
    g_autofree char *included = g_match_info_fetch(match, 1), *name = g_path_get_basename(included);
    g_autofree char *path = g_build_filename(context[1], included, NULL);

    g_string_append_printf(text, "#include \"%s\"", name);
    return g_file_test(path, G_FILE_TEST_EXISTS) && !add_source(context[0], path, name, context[2]);
}

static bool add_source(Draft *draft, const char *path, const char *as, GError **error)
{
    if (g_hash_table_contains(draft->files, as))
        return true;
    size_t size;
    g_autofree char *text = cb_load_text(path, CB_KEY_FILE_LIMIT, &size, error),
                    *folder = g_path_get_dirname(path);
    g_autoptr(GRegex) include = g_regex_new("^#include \"([^\"]+)\"", G_REGEX_MULTILINE, 0, NULL);

    if (!text)
        return false;
    g_hash_table_insert(draft->files, g_strdup(as), NULL);
    g_hash_table_insert(draft->files, g_strdup(as),
                        g_regex_replace_eval(include, text, -1, 0, 0, localise_include,
                                             (void *[]){draft, folder, error}, NULL));
    if (g_str_has_suffix(as, ".c"))
        g_string_append_printf(draft->sources, " %s", as);
    return !*error;
}

/* The file with the descriptor becomes NAME.c, and the descriptor takes the name. */
static bool add_main_source(Draft *draft, const char *path, GError **error)
{
    g_autofree char *as = g_strconcat(draft->name, ".c", NULL);
    g_autofree char *renamed = g_strdup_printf("\\1\"%s\"", draft->name);
    g_autoptr(GRegex) name = g_regex_new(
        "(^CBONE_(?:SCHEME|PROBLEM)\\(\\s*\\.name\\s*=\\s*)\"[^\"]*\"", G_REGEX_MULTILINE, 0, NULL);

    if (!add_source(draft, path, as, error))
        return false;
    g_hash_table_insert(
        draft->files, g_strdup(as),
        g_regex_replace(name, g_hash_table_lookup(draft->files, as), -1, 0, renamed, 0, NULL));
    return true;
}

/* One line of the list that the build makes of each module's sources, flags and libraries. */
static bool add_recipe_line(Draft *draft, const CbKeyLine *line, const char *own, GError **error)
{
    g_auto(GStrv) words = g_strsplit(line->value, " ", -1);

    for (char **word = words; *word; word++) {
        g_autofree char *path = g_build_filename(cb_places()->data, *word, NULL),
                        *as = g_path_get_basename(*word);
        g_autofree char *apart =
            g_strconcat(g_str_has_prefix(as, draft->name) ? "part-" : "", as, NULL);

        if (strcmp(line->key, "sources") != 0)
            g_string_append_printf(strcmp(line->key, "cflags") == 0 ? draft->cflags : draft->libs,
                                   " %s", *word);
        else if (g_str_has_suffix(as, ".c") && strcmp(*word, own) != 0 &&
                 !add_source(draft, path, apart, error))
            return false;
    }
    return true;
}

static bool add_built_in(Draft *draft, const Arguments *arguments, GError **error)
{
    const char *scheme = option(arguments, "from"), *wanted = option(arguments, "form");
    g_autoptr(CbRegistry) registry = cb_registry_open(option(arguments, "config"), error);
    g_autofree char *form = !registry ? NULL
                            : wanted  ? g_strdup(wanted)
                                      : catalogue_form(registry, scheme, error);
    g_autoptr(CbChoice) choice = form ? cb_choice_new(registry, form, scheme, error) : NULL;

    if (!choice)
        return false;
    if (!choice->built_in || choice->is_preset || choice->options->len)
        return cb_bad(error,
                      "--from takes a scheme that came with cbone as a module, without options; %s "
                      "is not one",
                      scheme);
    g_autoptr(GString) stem = g_string_new(choice->path + strlen(cb_places()->modules) + 1);

    g_string_replace(stem, "/.libs/", "/", 0);
    g_string_truncate(stem, stem->len - strlen(".so"));
    g_autofree char *own = g_strconcat(stem->str, ".c", NULL),
                    *path = g_build_filename(cb_places()->data, own, NULL);
    g_autofree char *list = g_build_filename(cb_places()->modules, "recipes.conf", NULL);
    g_autoptr(GPtrArray) lines =
        add_main_source(draft, path, error) ? cb_key_file_read(list, error) : NULL;

    for (guint i = 0; lines && i < lines->len; i++)
        if (strcmp(((const CbKeyLine *)lines->pdata[i])->group, stem->str) == 0 &&
            !add_recipe_line(draft, lines->pdata[i], own, error))
            return false;
    return lines != NULL;
}

static bool add_exercise(Draft *draft, const char *id, GError **error)
{
    g_autoptr(Exercise) exercise = exercise_open(id, error);

    return exercise && add_main_source(draft, exercise->start, error) &&
           add_source(draft, exercise->statement, "README.md", error);
}

static bool add_template(Draft *draft, const char *kind, GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/templates/%s.c", cb_places()->data, kind);

    return add_main_source(draft, path, error);
}

static bool add_scheme_template(Draft *draft, const char *form, GError **error)
{
    g_autoptr(GPtrArray) forms = cb_defaults("new", error);

    for (guint i = 0; forms && i < forms->len; i++) {
        const CbKeyLine *line = forms->pdata[i];

        if (!form || strcmp(line->key, form) == 0) {
            g_string_assign(draft->rivals, line->value);
            return add_template(draft, line->key, error);
        }
    }
    return forms && cb_bad(error,
                           "there is no template for the form '%s'; start from one of its schemes "
                           "with --form %s --from SCHEME",
                           form, form);
}

static void add_makefile(Draft *draft)
{
    g_autoptr(GString) folder = g_string_new(NULL);
    g_autofree char *quoted = shell_word(cb_places()->pkgconfig);

    g_string_replace(g_string_assign(folder, quoted), "$", "$$", 0);
    g_string_replace(folder, "#", "\\#", 0);
    g_hash_table_insert(
        draft->files, g_strdup("Makefile"),
        g_strdup_printf(
            "# pkg-config looks on its own path first, then at the cbone that made this folder.\n"
            "CBONE = PKG_CONFIG_PATH=\"$$PKG_CONFIG_PATH\":%s pkg-config cbone\n"
            "CFLAGS = -O3 -g -Wall -Wextra -D_GNU_SOURCE%s\n"
            "LDLIBS =%s\n"
            "SOURCES =%s\n\n"
            "%s.so: $(SOURCES) $(wildcard *.h)\n"
            "\t@$(CBONE) --exists --print-errors\n"
            "\t$(CC) $(CFLAGS) -fPIC -shared -o $@ $(SOURCES) -Wl,--as-needed,--no-undefined \\\n"
            "\t\t$(LDLIBS) $$($(CBONE) --cflags --libs)\n\n"
            "clean:\n\trm -f %s.so\n\n.PHONY: clean\n",
            folder->str, draft->cflags->str, draft->libs->str, draft->sources->str, draft->name,
            draft->name));
}

/* mkdir fails if the folder is there, so nothing is ever overwritten. */
static bool write_folder(const Draft *draft, const char *folder, GError **error)
{
    g_autoptr(GPtrArray) written = g_ptr_array_new_with_free_func(g_free);
    GHashTableIter each;
    void *name, *text;

    if (mkdir(folder, 0777) != 0)
        return errno == EEXIST
                   ? cb_bad(error, "%s already exists, and is left as it is; choose another name",
                            folder)
                   : cb_bad(error, "cannot make the folder %s: %s", folder, g_strerror(errno));
    for (g_hash_table_iter_init(&each, draft->files);
         !*error && g_hash_table_iter_next(&each, &name, &text);) {
        g_ptr_array_add(written, g_build_filename(folder, name, NULL));
        cb_output_text(written->pdata[written->len - 1], text, error);
    }
    for (guint i = 0; *error && i < written->len; i++)
        unlink(written->pdata[i]);
    if (*error)
        rmdir(folder);
    return !*error;
}

static void print_next_steps(const Arguments *arguments, const char *folder, const Draft *draft)
{
    const char *name = draft->name;
    g_autofree char *path =
        g_strdup_printf("%s%s/%s.so", strchr("./", *folder) ? "" : "./", folder, name);
    g_autofree char *plugin = shell_word(path), *where = shell_word(folder);
    const char *exercise = option(arguments, "exercise");

    printf("Made %s/%s.c and a Makefile.%s Next:\n\n  make -C %s\n", folder, name,
           exercise ? " The task is in README.md." : "", where);
    if (option(arguments, "problem")) {
        printf("  cbone compare %s\n", plugin);
        return;
    }
    if (draft->rivals->len)
        printf("  cbone compare %s %s\n", draft->rivals->str, plugin);
    printf("  cbone check %s%s%s\n", plugin, exercise ? " --exercise " : "",
           exercise ? exercise : "");
}

static int make_new(Arguments *arguments, GError **error)
{
    char **words = (char **)arguments->words->pdata;
    const char *exercise = option(arguments, "exercise"), *form = option(arguments, "form");
    const bool from = option(arguments, "from"), problem = option(arguments, "problem");

    if (!words[0] || words[1])
        return cb_bad(error, "new takes one name, as in `cbone new mine`");
    if ((from || form) + problem + (exercise != NULL) > 1)
        return cb_bad(error, "--exercise and --problem each go alone, without --from or --form");
    g_autofree char *name = g_path_get_basename(words[0]);

    if (!g_regex_match_simple("^[A-Za-z0-9][A-Za-z0-9_-]{0,63}\\z", name, G_REGEX_RAW, 0))
        return cb_bad(error, "a name has up to 64 letters, digits, - and _, as in my-scheme");
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GString) sources = g_string_new(NULL), cflags = g_string_new(NULL),
                       libs = g_string_new(NULL), rivals = g_string_new(NULL);
    Draft draft = {name, files, sources, cflags, libs, rivals};

    if (!(exercise  ? add_exercise(&draft, exercise, error)
          : from    ? add_built_in(&draft, arguments, error)
          : problem ? add_template(&draft, "problem", error)
                    : add_scheme_template(&draft, form, error)))
        return EXIT_BAD_INPUT;
    add_makefile(&draft);
    if (!write_folder(&draft, words[0], error))
        return EXIT_BAD_INPUT;
    print_next_steps(arguments, words[0], &draft);
    return EXIT_SUCCESS;
}

const Command new_command = {
    "new",
    "NAME",
    "Start a plugin of your own",
    "from form problem exercise",
    "Examples:\n"
    "  cbone new mine && make -C mine && cbone compare advection upwind ./mine/mine.so\n"
    "  cbone new my-cip --from cip\n"
    "  cbone new my-solver --form linear\n"
    "  cbone new my-equation --problem\n"
    "  cbone new homework --exercise sor\n",
    make_new};
