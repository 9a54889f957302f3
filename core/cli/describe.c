/* cbone describe */
#include "catalogue.h"
#include "commands.h"
#include "grid.h"

#include <string.h>

static void print_parameters(CbRegistry *registry, const CbChoice *choice)
{
    g_autoptr(Grid) grid = grid_new("l");

    for (guint i = 0; i < choice->values->len; i++) {
        const CbValue *value = &g_array_index(choice->values, CbValue, i);
        const CboneParameter *declared = value->declared;
        g_autofree char *kind = cb_parameter_kind(declared);
        const bool is_long = value->text && strlen(value->text) > 20;

        grid_row(grid);
        grid_cell(grid, "%s%s%s", declared->name, value->text && !is_long ? "=" : "",
                  value->text && !is_long ? value->text : "");
        grid_cell(grid, "%s [%s]", declared->help ? declared->help : "", kind);
        if (is_long) {
            grid_row(grid);
            grid_cell(grid, "%s", "");
            grid_cell(grid, "default: %s", value->text);
        }
        if (declared->type == CBONE_NESTED && declared->range) {
            g_autoptr(GPtrArray) names = cb_registry_names(registry, declared->range);
            g_autofree char *all = cb_join(names);

            grid_row(grid);
            grid_cell(grid, "%s", "");
            grid_cell(grid, "one of %s", all);
        }
    }
    if (choice->values->len)
        puts("\nParameters, with their defaults:");
    grid_print(grid, "  ", false);
}

static void print_problem(CbRegistry *registry, const CbChoice *problem)
{
    const char *equation = problem->module.problem.equation;
    g_auto(GStrv) lines = g_strsplit(equation ? equation : "", "\n", -1);
    g_autoptr(GPtrArray) schemes = cb_registry_names(registry, problem->module.form.name);
    g_autofree char *all = cb_join(schemes);

    printf("%s: %s\n%s", problem->name, problem->summary, equation ? "\n" : "");
    for (char **line = lines; *line; line++)
        printf("  %s\n", *line);
    print_parameters(registry, problem);
    printf("\nSchemes: %s\n", all);
}

static void add_fact(Grid *grid, const char *name, const char *fact)
{
    if (!fact || !*fact || strcmp(fact, "-") == 0)
        return;
    grid_row(grid);
    grid_cell(grid, "%s", name);
    grid_cell(grid, "%s", fact);
}

static void print_scheme(CbRegistry *registry, const CbChoice *choice)
{
    const CboneScheme *scheme = &choice->module.scheme;
    g_autoptr(GPtrArray) can = catalogue_features(&choice->module, true);
    g_autoptr(GPtrArray) cannot = catalogue_features(&choice->module, false);
    g_autofree char *order = catalogue_order(scheme), *does = cb_join(can),
                    *lacks = cb_join(cannot);
    g_autoptr(Grid) grid = grid_new("l");

    printf("%s: %s\n\n", choice->name, choice->summary);
    add_fact(grid, "order", order);
    add_fact(grid, "stability", scheme->stability);
    add_fact(grid, "can do", does);
    add_fact(grid, "cannot do", lacks);
    add_fact(grid, "conservative", scheme->traits & CBONE_CONSERVATIVE ? "yes" : NULL);
    add_fact(grid, "under mpirun",
             scheme->traits & CBONE_DISTRIBUTED ? "shares its work among the ranks" : NULL);
    grid_print(grid, "  ", false);
    print_parameters(registry, choice);
    for (guint i = 0; i < choice->values->len; i++) {
        const CbValue *value = &g_array_index(choice->values, CbValue, i);

        if (value->nested && value->given) {
            printf("\n%s=", value->declared->name);
            print_scheme(registry, value->nested);
        }
    }
}

static int describe(Arguments *arguments, GError **error)
{
    char **words = (char **)arguments->words->pdata;

    if (!words[0] || (words[1] && words[2]))
        return cb_bad(
            error,
            "describe takes a problem, and perhaps one scheme: cbone describe advection fem");
    g_autoptr(CbRegistry) registry = cb_registry_open(option(arguments, "config"), error);
    g_autoptr(CbChoice) problem =
        registry ? cb_choice_new(registry, CB_PROBLEMS, words[0], error) : NULL;
    g_autoptr(CbChoice) scheme =
        problem && words[1] ? cb_choice_new(registry, problem->module.form.name, words[1], error)
                            : NULL;
    CbJson json = {stdout, false};

    if (!problem || (words[1] && !scheme))
        return EXIT_BAD_INPUT;
    if (option(arguments, "json")) {
        cb_json_open(&json, NULL, '{');
        catalogue_json(&json, scheme ? scheme : problem);
        puts("}");
        return EXIT_SUCCESS;
    }
    print_problem(registry, problem);
    if (scheme) {
        putchar('\n');
        print_scheme(registry, scheme);
    }
    return EXIT_SUCCESS;
}

const Command describe_command = {
    "describe",
    "PROBLEM [SCHEME]",
    "Show the equation, parameters, order and stability limit",
    "json",
    "Examples:\n  cbone describe burgers\n  cbone describe advection fem\n"
    "  cbone describe banded pcg:precond=ssor\n",
    describe};
