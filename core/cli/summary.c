/* The table of results that `compare` and the analyses print. */
#include "grid.h"
#include "study.h"

#include <string.h>

static bool any_has(const GPtrArray *results, const char *name)
{
    double value;

    for (guint i = 0; i < results->len; i++)
        if (cb_result_number(results->pdata[i], name, &value))
            return true;
    return false;
}

GPtrArray *table_columns(const CbOutcome *outcome)
{
    g_autofree char *all = g_strconcat("steps ", outcome->columns, " probe seconds", NULL);
    g_auto(GStrv) wanted = g_strsplit(outcome->columns ? all : "steps seconds", " ", -1);
    g_autoptr(GPtrArray) values = cb_value_names(outcome->results);
    GPtrArray *columns = g_ptr_array_new_with_free_func(g_free);

    for (char **name = wanted; *name; name++)
        if (any_has(outcome->results, *name) &&
            !g_ptr_array_find_with_equal_func(columns, *name, g_str_equal, NULL))
            g_ptr_array_add(columns, g_strdup(*name));
    for (guint i = 0; !outcome->columns && i < values->len; i++)
        g_ptr_array_insert(columns, (int)columns->len - 1, g_strdup(values->pdata[i]));
    return columns;
}

void print_messages(const CbOutcome *outcome)
{
    const char *gap = "\n";

    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];
        const bool names_itself = g_str_has_prefix(result->message, result->label) &&
                                  result->message[strlen(result->label)] == ' ';

        if (*result->message) {
            printf("%s%s%s%s\n", gap, names_itself ? "" : result->label, names_itself ? "" : ": ",
                   result->message);
            gap = "";
        }
    }
    for (guint i = 0; i < outcome->skipped->len; i++)
        printf("%s%s%s%s", i ? "" : gap, i ? ", " : "Left out, as they cannot do this case: ",
               ((const CbResult *)outcome->skipped->pdata[i])->label,
               i + 1 < outcome->skipped->len ? "" : ".\n");
    if (outcome->note)
        printf("%s%s\n", outcome->skipped->len ? "" : gap, outcome->note);
}

void print_table(const CbOutcome *outcome)
{
    g_autoptr(GPtrArray) columns = table_columns(outcome);
    g_autoptr(Grid) grid = grid_new("llr");

    grid_cell(grid, "scheme");
    grid_cell(grid, "status");
    for (guint c = 0; c < columns->len; c++) {
        const char *name = columns->pdata[c];

        if (g_str_has_suffix(name, "_seconds"))
            grid_cell(grid, "%.*s", (int)(strlen(name) - strlen("_seconds")), name);
        else
            grid_cell(grid, "%s", strcmp(name, "seconds") == 0 ? "time" : name);
    }
    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];

        grid_row(grid);
        grid_cell(grid, "%s", result->label);
        grid_verdict(grid, cbone_status_name(result->status), result->status == CBONE_FINISHED);
        for (guint c = 0; c < columns->len && result->status != CBONE_UNSUPPORTED; c++)
            grid_value(grid, result, columns->pdata[c], columns->len <= 4 ? 9 : 6);
    }
    grid_print(grid, "", true);
    print_messages(outcome);
}
