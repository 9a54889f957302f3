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

void grid_print(const Grid *grid, const char *indent, bool headed)
{
    const size_t last_letter = strlen(grid->alignment) - 1;
    CbScreen screen;
    int row = -1;

    terminal_screen(&screen);
    for (guint i = 0; i < grid->cells->len; i++) {
        const Cell *cell = &g_array_index(grid->cells, Cell, i);
        const bool ends_row = i + 1 == grid->cells->len || cell[1].column == 0;
        const bool right = grid->alignment[MIN(cell->column, last_letter)] == 'r';
        const int gap =
            (int)(g_array_index(grid->widths, long, cell->column) - g_utf8_strlen(cell->text, -1));

        row += cell->column == 0;
        const char *style = !screen.colour ? NULL : headed && row == 0 ? "\033[1m" : cell->style;

        printf("%s%*s%s%s%s%*s%s", cell->column ? "  " : indent, right ? gap : 0, "",
               style ? style : "", cell->text, style ? "\033[0m" : "", right || ends_row ? 0 : gap,
               "", ends_row ? "\n" : "");
    }
}
