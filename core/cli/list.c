/* cbone list */
#include "catalogue.h"
#include "commands.h"
#include "grid.h"

static void print_json(const char *key, const GPtrArray *choices)
{
    CbJson json = {stdout, false};

    cb_json_open(&json, NULL, '{');
    cb_json_open(&json, key, '[');
    for (guint i = 0; i < choices->len; i++) {
        cb_json_open(&json, NULL, '{');
        catalogue_json(&json, choices->pdata[i]);
        cb_json_close(&json, '}');
    }
    puts("]}");
}

static void print_problems(const GPtrArray *problems)
{
    g_autoptr(Grid) grid = grid_new("l");

    grid_cell(grid, "problem");
    grid_cell(grid, "form");
    grid_cell(grid, "what it is");
    for (guint i = 0; i < problems->len; i++) {
        const CbChoice *problem = problems->pdata[i];

        grid_row(grid);
        grid_cell(grid, "%s", problem->name);
        grid_cell(grid, "%s", problem->module.form.name);
        grid_cell(grid, "%s", problem->summary);
    }
    grid_print(grid, "", true);
    puts("\n`cbone list PROBLEM` shows its schemes, and `cbone describe PROBLEM` its parameters.");
}

/* A column for each feature, under a letter that the key below explains. */
static void print_features(const GPtrArray *schemes)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+*";
    const char *const *features =
        schemes->len ? ((const CbChoice *)schemes->pdata[0])->module.form.features : NULL;
    g_autoptr(Grid) grid = grid_new("l"), key = grid_new("l");

    if (!features || !*features)
        return;
    grid_cell(grid, "what each can do");
    for (int bit = 0; features[bit]; bit++) {
        grid_cell(grid, "%c", letters[bit]);
        grid_row(key);
        grid_cell(key, "%c", letters[bit]);
        grid_cell(key, "%s", features[bit]);
    }
    for (guint i = 0; i < schemes->len; i++) {
        const CbChoice *scheme = schemes->pdata[i];

        grid_row(grid);
        grid_cell(grid, "%s", scheme->name);
        for (int bit = 0; features[bit]; bit++)
            grid_cell(grid, "%c", scheme->module.scheme.handles >> bit & 1 ? letters[bit] : '.');
    }
    putchar('\n');
    grid_print(grid, "", true);
    putchar('\n');
    grid_print(key, "  ", false);
}

static void print_schemes(const char *usual, const GPtrArray *schemes)
{
    g_autoptr(Grid) grid = grid_new("l");

    grid_cell(grid, "scheme");
    grid_cell(grid, "order");
    grid_cell(grid, "what it is");
    for (guint i = 0; i < schemes->len; i++) {
        const CbChoice *scheme = schemes->pdata[i];
        g_autofree char *order = catalogue_order(&scheme->module.scheme);

        grid_row(grid);
        grid_cell(grid, "%s", scheme->name);
        grid_cell(grid, "%s", order);
        grid_cell(grid, "%s%s", scheme->summary,
                  g_strcmp0(scheme->name, usual) == 0 ? " (the default)" : "");
    }
    grid_print(grid, "", true);
    print_features(schemes);
}

static bool is_only_a_form(CbRegistry *registry, const char *name)
{
    g_autoptr(GPtrArray) forms = cb_registry_names(registry, NULL);

    return g_ptr_array_find_with_equal_func(forms, name, g_str_equal, NULL) &&
           !cb_registry_find(registry, CB_PROBLEMS, name, NULL);
}

static int list(Arguments *arguments, GError **error)
{
    char **words = (char **)arguments->words->pdata;

    if (words[0] && words[1])
        return cb_bad(error, "list takes one problem at most; `cbone describe` tells of a scheme");
    g_autoptr(CbRegistry) registry = cb_registry_open(option(arguments, "config"), error);
    const char *form = registry && words[0] && is_only_a_form(registry, words[0]) ? words[0] : NULL;
    g_autoptr(CbChoice) problem = registry && words[0] && !form
                                      ? cb_choice_new(registry, CB_PROBLEMS, words[0], error)
                                      : NULL;

    if (*error)
        return EXIT_BAD_INPUT;
    form = problem ? problem->module.form.name : form;
    g_autoptr(GPtrArray) choices = catalogue_load(registry, form ? form : CB_PROBLEMS);

    if (option(arguments, "json"))
        print_json(form ? "schemes" : "problems", choices);
    else if (form)
        print_schemes(problem ? problem->module.problem.scheme : NULL, choices);
    else
        print_problems(choices);
    return EXIT_SUCCESS;
}

const Command list_command = {
    "list",
    "[PROBLEM or FORM]",
    "Show the problems, or the schemes for one",
    "json",
    "Examples:\n  cbone list\n  cbone list heat\n  cbone list preconditioner\n",
    list};
