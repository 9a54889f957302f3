#include "grid.h"

#include "../io/number.h"
#include "terminal.h"

#include <math.h>
#include <string.h>

typedef struct {
    char *text;
    guint column;
    const char *style; /* a terminal's escape sequence, or NULL */
} Cell;

struct Grid {
    const char *alignment;
    GArray *cells, *widths;
    guint column;
};

static void cell_clear(void *data)
{
    g_free(((Cell *)data)->text);
}

Grid *grid_new(const char *alignment)
{
    Grid *grid = g_new0(Grid, 1);

    grid->alignment = alignment;
    grid->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    grid->widths = g_array_new(FALSE, TRUE, sizeof(long));
    g_array_set_clear_func(grid->cells, cell_clear);
    return grid;
}

void grid_free(Grid *grid)
{
    g_array_unref(grid->cells);
    g_array_unref(grid->widths);
    g_free(grid);
}

void grid_row(Grid *grid)
{
    grid->column = 0;
}

void grid_cell(Grid *grid, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const Cell cell = {g_utf8_make_valid(text, -1), grid->column++, NULL};

    for (char *c = cell.text; *c; c++)
        *c = (char)(g_ascii_iscntrl(*c) ? ' ' : *c);
    g_array_append_val(grid->cells, cell);
    if (grid->widths->len < grid->column)
        g_array_set_size(grid->widths, grid->column);
    long *width = &g_array_index(grid->widths, long, cell.column);
    *width = MAX(*width, g_utf8_strlen(cell.text, -1));
}

void grid_verdict(Grid *grid, const char *word, bool good)
{
    grid_cell(grid, "%s", word);
    g_array_index(grid->cells, Cell, grid->cells->len - 1).style = good ? "\033[32m" : "\033[1;31m";
}

void grid_seconds(Grid *grid, double seconds)
{
    if (seconds < 0.9995)
        grid_cell(grid, "%.*f ms", seconds < 0.01 ? 2 : seconds < 0.1 ? 1 : 0, 1000 * seconds);
    else
        grid_cell(grid, "%.*f s", seconds < 10 ? 2 : 1, seconds);
}

void grid_value(Grid *grid, const CbResult *result, const char *name, int digits)
{
    double value;

    if (!cb_result_number(result, name, &value) || isnan(value))
        grid_cell(grid, "-");
    else if (g_str_has_suffix(name, "seconds"))
        grid_seconds(grid, value);
    else if (strcmp(name, "memory") == 0)
        grid_cell(grid, "%s", cb_byte_size(value).text);
    else if (value == round(value) && fabs(value) < 1e12)
        grid_cell(grid, "%.0f", value + 0.0);
    else if (digits < 10 &&
             (fabs(value) < 1e-3 || strstr(name, "error") || strstr(name, "difference")))
        grid_cell(grid, "%.*e",
                  fabs(value) < 1e-9 || fabs(value) >= 1e-3 || strstr(name, "error") ? 2
                                                                                     : digits - 2,
                  value);
    else
        grid_cell(grid, "%s", cb_digits(value, digits).text);
}

static void print_cell(const Grid *grid, const Cell *cell, const char *before, const char *style,
                       bool ends_row)
{
    const bool right = grid->alignment[MIN(cell->column, strlen(grid->alignment) - 1)] == 'r';
    const int gap =
        (int)(g_array_index(grid->widths, long, cell->column) - g_utf8_strlen(cell->text, -1));

    printf("%s%*s%s%s%s%*s%s", before, right ? gap : 0, "", style ? style : "", cell->text,
           style ? "\033[0m" : "", right || ends_row ? 0 : gap, "", ends_row ? "\n" : "");
}

/* The first column, and those from `first` up to `end` - 1. */
static void print_columns(const Grid *grid, const char *indent, bool headed, bool colour,
                          guint first, guint end)
{
    int row = -1;

    for (guint i = 0; i < grid->cells->len; i++) {
        const Cell *cell = &g_array_index(grid->cells, Cell, i);
        const bool last = i + 1 == grid->cells->len || cell[1].column == 0;
        guint cells = 1;

        row += cell->column == 0;
        while (cell->column == 0 && i + cells < grid->cells->len && cell[cells].column > 0)
            cells++;
        if (cell->column == 0 ? first == 1 || cells > first
                              : cell->column >= first && cell->column < end)
            print_cell(grid, cell, cell->column ? "  " : indent,
                       !colour              ? NULL
                       : headed && row == 0 ? "\033[1m"
                                            : cell->style,
                       last || cell->column + 1 == end);
    }
}

/* A table of numbers that is too wide for the terminal goes on below, under its first column again.
 */
void grid_print(const Grid *grid, const char *indent, bool headed)
{
    const long *widths = (const long *)grid->widths->data;
    CbScreen screen;
    const bool folds = terminal_screen(&screen) && g_str_has_suffix(grid->alignment, "r");
    guint first = 1, end;

    if (grid->widths->len == 0)
        return;
    do {
        long used = (long)strlen(indent) + widths[0];

        for (end = first; end < grid->widths->len; end++)
            if ((used += 2 + widths[end]) > terminal_width() && folds && end > first)
                break;
        fputs(first > 1 ? "\n" : "", stdout);
        print_columns(grid, indent, headed, screen.colour, first, end);
        first = end;
    } while (end < grid->widths->len);
}
