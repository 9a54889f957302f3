#include "rows.h"

#include "number.h"
#include "text.h"

#include <string.h>

enum { SAMPLE_ROWS = 200, QUOTED_LINES = 8 };

CbCells cb_cells_new(void)
{
    return (CbCells){g_string_new(NULL), g_ptr_array_new()};
}

void cb_cells_clear(CbCells *cells)
{
    g_string_free(cells->text, TRUE);
    g_ptr_array_unref(cells->cells);
}

const char *cb_cell(const CbCells *cells, guint i)
{
    return i < cells->cells->len ? cells->cells->pdata[i] : "";
}

static bool delimits(char c, char delimiter)
{
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

/* Unquotes the cell at `from` in place, and returns where the next begins, or NULL. */
static char *cut_cell(char *from, char delimiter)
{
    char *to = from;

    if (*from == '"' && strchr(from + 1, '"')) {
        for (from++; *from && (*from != '"' || from[1] == '"'); from++)
            *to++ = *(from += *from == '"');
        from += *from == '"';
    }
    for (; *from && !delimits(*from, delimiter); from++) {
        if (g_str_has_prefix(from, " # ")) {
            *from = '\0'; /* a comment after the data */
            break;
        }
        *to++ = *from;
    }
    char *next = *from ? from + 1 : NULL;
    *to = '\0';
    return next;
}

void cb_cells_split(CbCells *cells, const char *row, char delimiter)
{
    g_string_assign(cells->text, row);
    g_ptr_array_set_size(cells->cells, 0);
    for (char *cell = cells->text->str, *next; cell; cell = next) {
        cell += strspn(cell, delimiter == '\t' ? " " : " \t");
        if (cell[0] == '#' && cell[1] == ' ' && cell > cells->text->str)
            break;
        next = cut_cell(cell, delimiter);
        g_strstrip(cell);
        /* Between spaces, a unit in brackets belongs to the name before it. */
        if (delimiter == ' ' && cells->cells->len && (*cell == '(' || *cell == '[')) {
            char *name = cells->cells->pdata[cells->cells->len - 1];
            memmove(name + strlen(name), cell, strlen(cell) + 1);
        } else {
            g_ptr_array_add(cells->cells, cell);
        }
    }
    while (cells->cells->len && !*cb_cell(cells, cells->cells->len - 1))
        g_ptr_array_set_size(cells->cells, (int)cells->cells->len - 1);
}

/* How well a delimiter turns the rows into several cells of numbers. */
static double merit(const GArray *rows, char delimiter)
{
    g_auto(CbCells) split = cb_cells_new();
    double sum = 0, value;

    for (guint r = 0; r < rows->len; r += 1 + rows->len / SAMPLE_ROWS) {
        guint numbers = 0, filled = 0;

        cb_cells_split(&split, g_array_index(rows, CbRow, r).text, delimiter);
        for (guint i = 0; i < split.cells->len; i++) {
            filled += *cb_cell(&split, i) != '\0';
            numbers += cb_is_number(cb_cell(&split, i), true, &value);
        }
        if (filled > 1)
            sum += (double)numbers / filled;
    }
    return sum;
}

static char find_delimiter(const GArray *rows)
{
    char best = ';';
    double most = 0;

    /* Earlier ones are less likely to occur by chance, so a later one must do clearly better. */
    for (const char *candidate = "\t;|, "; *candidate; candidate++) {
        const double m = merit(rows, *candidate);

        if (m > 1.1 * most) {
            most = m;
            best = *candidate;
        }
    }
    return best;
}

static bool opens_a_quote(const char *row)
{
    bool open = false;

    for (const char *c = row; *c; c++)
        if (*c == '"' && (open || c == row || strchr(",;|\t\"", c[-1])))
            open = !open;
    return open;
}

/* Spreadsheets quote a cell that holds line ends. Joins its lines, and returns how many more. */
static int join_quoted(char *row, char **rest)
{
    const char *closing = *rest && opens_a_quote(row) ? strchr(*rest, '"') : NULL;
    int lines = 1;

    for (const char *c = *rest; closing && c < closing; c++)
        lines += *c == '\n';
    if (!closing || lines > QUOTED_LINES || !strchr(",;|\t\n", closing[1]))
        return 0;
    for (int i = 0; i < lines; i++) {
        (*rest)[-1] = ' ';
        strsep(rest, "\n");
    }
    return lines;
}

static const char *comment_in(const char *row)
{
    const char *c = row + strspn(row, " \t");

    c += c[0] == '"' && c[1] == '#';
    if (g_str_has_prefix(c, "#N/A") || (*c == '#' && strchr(c, '!') && g_ascii_isupper(c[1])))
        return NULL; /* a spreadsheet's error value: a broken cell, not a comment */
    return *c == '#' || *c == '%' || *c == '!' || g_str_has_prefix(c, "//") ? c + strspn(c, "#%!/")
                                                                            : NULL;
}

CbRows cb_rows_find(char *text)
{
    CbRows found = {g_array_new(FALSE, FALSE, sizeof(CbRow)), '\0'};
    const char *comment = NULL;
    char *row;

    for (ptrdiff_t line = 1; (row = cb_next_line(&text)); line++) {
        if (line == 1 && g_ascii_strncasecmp(row, "sep=", 4) == 0 && row[4]) {
            found.delimiter = row[4];
        } else if (comment_in(row)) {
            comment = comment_in(row);
        } else if (row[strspn(row, " \t,;|\"")]) {
            g_array_append_val(found.rows, ((CbRow){row, line, comment}));
            comment = NULL;
            line += join_quoted(row, &text);
        }
    }
    if (!found.delimiter)
        found.delimiter = find_delimiter(found.rows);
    return found;
}
