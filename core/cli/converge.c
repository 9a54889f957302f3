/* cbone converge */
#include "../io/number.h"
#include "commands.h"
#include "grid.h"
#include "study.h"
#include "terminal.h"

#include <math.h>
#include <string.h>

static void add_cell(Grid *grid, const char *key, double value)
{
    if (isnan(value))
        grid_cell(grid, "-");
    else if (strcmp(key, "seconds") == 0)
        grid_seconds(grid, value);
    else if (strcmp(key, "order") == 0)
        grid_cell(grid, "%.2f", value);
    else if (g_str_has_suffix(key, "error") || strcmp(key, "difference") == 0)
        grid_cell(grid, "%.3e", value);
    else
        grid_cell(grid, "%s", cb_digits(value, 10).text);
}

/* A heading, unless it is the same as the last, and a row for each level. */
static void add_levels(Grid *grid, const CbResult *result, GString *heading)
{
    g_autoptr(GVariant) levels = g_variant_lookup_value(result->details, "levels", NULL);
    g_autoptr(GVariant) first = levels ? g_variant_get_child_value(levels, 0) : NULL;
    g_autoptr(GString) keys = g_string_new(NULL);
    GVariantIter each;
    const char *key;
    GVariant *value;

    if (!first)
        return;
    for (g_variant_iter_init(&each, first); g_variant_iter_loop(&each, "{&sv}", &key, &value);)
        g_string_append(keys, key);
    if (!g_string_equal(keys, heading)) {
        grid_row(grid);
        grid_cell(grid, "scheme");
        for (g_variant_iter_init(&each, first); g_variant_iter_loop(&each, "{&sv}", &key, &value);)
            grid_cell(grid, "%s", strcmp(key, "seconds") == 0 ? "time" : key);
        g_string_assign(heading, keys->str);
    }
    for (gsize i = 0; i < g_variant_n_children(levels); i++) {
        g_autoptr(GVariant) level = g_variant_get_child_value(levels, i);

        grid_row(grid);
        grid_cell(grid, "%s", i ? "" : result->label);
        for (g_variant_iter_init(&each, level); g_variant_iter_loop(&each, "{&sv}", &key, &value);)
            add_cell(grid, key, g_variant_get_double(value));
    }
}

static double time_to_target(const CbResult *result)
{
    double seconds;

    return cb_result_number(result, "target_seconds", &seconds) ? seconds : INFINITY;
}

static void print_ranking(const CbOutcome *outcome)
{
    g_autoptr(Grid) grid = grid_new("rlr");

    grid_cell(grid, "rank");
    grid_cell(grid, "scheme");
    grid_cell(grid, "time to target");
    grid_cell(grid, "resolution");
    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];

        grid_row(grid);
        grid_value(grid, result, "rank", 3);
        grid_cell(grid, "%s", result->label);
        if (isfinite(time_to_target(result))) {
            grid_seconds(grid, time_to_target(result));
            grid_value(grid, result, "target_resolution", 3);
        }
    }
    putchar('\n');
    grid_print(grid, "", true);
}

static void print_levels(const CbOutcome *outcome)
{
    g_autoptr(Grid) grid = grid_new("lr");
    g_autoptr(GString) heading = g_string_new(NULL);

    for (guint i = 0; i < outcome->results->len; i++)
        add_levels(grid, outcome->results->pdata[i], heading);
    grid_print(grid, "", true);
    if (strstr(outcome->columns, "target"))
        print_ranking(outcome);
    print_messages(outcome);
}

static int quicker_first(const void *a, const void *b)
{
    const double x = time_to_target(*(CbResult *const *)a),
                 y = time_to_target(*(CbResult *const *)b);

    return (x > y) - (x < y);
}

static void sum_up(CbOutcome *outcome, bool ranked)
{
    double value;

    g_free(outcome->columns);
    outcome->columns =
        g_strdup(ranked ? "rank target_seconds order error difference" : "order error difference");
    if (ranked)
        g_ptr_array_sort(outcome->results, quicker_first);
    for (guint i = 0; i < outcome->results->len; i++) {
        CbResult *result = outcome->results->pdata[i];

        if (ranked && isfinite(time_to_target(result)))
            cb_numbers_set(result->values, "rank", i + 1);
        if (!outcome->note && cb_result_number(result, "difference", &value))
            outcome->note = g_strdup("No exact solution is known, so these are differences between "
                                     "successive levels, not errors.");
    }
}

static int converge(Arguments *arguments, GError **error)
{
    double levels = 0, target = 0;
    GVariantDict wanted;

    if (!option_number(arguments, "levels", CBONE_INTEGER, "[2,40]", &levels, error) ||
        !option_number(arguments, "target", CBONE_REAL, "(0,inf)", &target, error))
        return EXIT_BAD_INPUT;
    g_variant_dict_init(&wanted, NULL);
    g_variant_dict_insert(&wanted, "levels", "d", levels);
    g_variant_dict_insert(&wanted, "target", "d", target);
    if (option(arguments, "vary"))
        g_variant_dict_insert_value(
            &wanted, "vary", g_variant_new_take_string(cb_excerpt(option(arguments, "vary"))));
    g_autoptr(GVariant) details = g_variant_ref_sink(g_variant_dict_end(&wanted));
    g_autoptr(Study) study =
        study_new(arguments, arguments_request(arguments, error), CB_ALL_SCHEMES, error);

    if (!study || !study_each(study, "converge", details, error))
        return EXIT_BAD_INPUT;
    sum_up(study->outcome, target > 0);
    if (!study_present(study, print_levels, error))
        return EXIT_BAD_INPUT;
    return interrupted ? EXIT_INTERRUPTED : EXIT_SUCCESS;
}

const Command converge_command = {
    "converge",
    "PROBLEM SCHEME... [key=value...]",
    "Refine mesh and step, and measure the order",
    STUDY_OPTIONS " vary levels target",
    "Examples:\n"
    "  cbone converge advection upwind lax-wendroff cip n=128\n"
    "  cbone converge heat crank-nicolson fem:theta=1 n=4096 dt=8 --vary dt\n"
    "  cbone converge advection lax-wendroff fem spline --target 1e-5 --plot work.png\n\n"
    "The parameters given are those of the coarsest level.\n",
    converge};
