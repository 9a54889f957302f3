/* The table of results that `compare` and the analyses print. */
#include "grid.h"
#include "study.h"

#include <string.h>

bool starts_with_name(const char *message, const char *name)
{
    return g_str_has_prefix(message, name) &&
           (message[strlen(name)] == ' ' || message[strlen(name)] == ':');
}

void print_messages(const CbOutcome *outcome)
{
    const char *gap = "\n";

    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];
        const bool names_itself = starts_with_name(result->message, result->label);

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
    g_autoptr(GPtrArray) columns = cb_outcome_columns(outcome);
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
