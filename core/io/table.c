/* The table reader: finds columns by name, and reads their numbers. */
#include "table.h"

#include "../run.h"

#include <math.h>
#include <string.h>

/* Only the letters and digits, in one case. Accents stay: a dot makes a strain its rate. */
static char *folded(const char *name)
{
    g_autofree char *normal = g_utf8_normalize(name, -1, G_NORMALIZE_ALL_COMPOSE);
    GString *kept = g_string_new(NULL);

    for (const char *c = normal; c && *c; c = g_utf8_next_char(c)) {
        const gunichar letter = g_utf8_get_char(c);

        if (g_unichar_isalnum(letter) || g_unichar_ismark(letter))
            g_string_append_unichar(kept, g_unichar_tolower(letter));
    }
    return g_string_free(kept, FALSE);
}

CboneTable *cbone_table_read(CboneRun *run, const char *path)
{
    CboneTable *table = CBONE_NEW(run, CboneTable, 1);

    table->run = run;
    table->path = cbone_format(run, "%s", path);
    table->rows = cb_rows_read(run, path);
    cb_table_lay_out(table);
    for (int c = 0; c < cbone_table_columns(table); c++)
        table->key[table->margin + c] = cb_keep(run, folded(cbone_table_name(table, c)));
    return table;
}

ptrdiff_t cbone_table_rows(const CboneTable *table)
{
    return table->rows->count;
}

int cbone_table_columns(const CboneTable *table)
{
    return table->columns - table->margin;
}

static const char *text_of(const CboneTable *table, const char *const *texts, int column)
{
    const bool exists = column >= 0 && column < cbone_table_columns(table);

    return exists && texts[table->margin + column] ? texts[table->margin + column] : "";
}

const char *cbone_table_name(const CboneTable *table, int column)
{
    return text_of(table, table->name, column);
}

const char *cbone_table_unit(const CboneTable *table, int column)
{
    return text_of(table, table->unit, column);
}

ptrdiff_t cbone_table_line(const CboneTable *table, ptrdiff_t row)
{
    return table->rows->row[row].line;
}

int cbone_table_find(CboneTable *table, const char *names)
{
    int count, found = -1;

    for (char **name = cbone_split(table->run, names, '|', &count); *name && found < 0; name++) {
        const char *key = cb_keep(table->run, folded(*name));

        for (int c = 0; *key && c < cbone_table_columns(table); c++) {
            if (strcmp(table->key[table->margin + c], key) != 0)
                continue;
            if (found >= 0)
                cbone_refuse(table->run, "%s: columns %d and %d are both called %s; rename one",
                             table->path, found + 1, c + 1, *name);
            found = c;
        }
    }
    return found;
}

/* A row of another length may have its numbers in the wrong columns. */
static void check_length(const CboneTable *table, ptrdiff_t row)
{
    const CbRows *rows = table->rows;
    const bool overlong = rows->written > table->longest;
    bool sound = rows->written >= table->shortest && rows->cells <= table->longest;
    double value;

    for (int c = overlong ? 0 : table->columns; sound && c < rows->cells; c++)
        sound = (c < table->columns && table->numeric[c]) || !cb_spelling(rows->cell[c], &value);
    if (sound)
        return;
    const char *remedy = "remove or name the extra ones, and start a remark with #";

    if (rows->written < table->shortest)
        remedy = "complete the row, or start it with # if it is not data";
    else if (rows->delimiter == ',')
        remedy = "with decimal commas or thousands separators, put semicolons between the "
                 "columns; start a remark with #";
    cbone_refuse(table->run, "%s:%td: this row has %d cell%s where the table has %d; %s",
                 table->path, cbone_table_line(table, row),
                 rows->cells - MIN(table->margin, rows->cells),
                 rows->cells - table->margin == 1 ? "" : "s", cbone_table_columns(table), remedy);
}

static CbSpelling read_cell(CboneTable *table, ptrdiff_t row, int column, double *value)
{
    cb_rows_split(table->rows, row, table->rows->delimiter);
    check_length(table, row);
    const char *cell = cb_rows_cell(table->rows, table->margin + column);
    const CbSpelling spelling = cb_spelling(cell, value);

    if (!*cell)
        cbone_refuse(table->run, "%s:%td: column %d is empty; fill it in or remove the row",
                     table->path, cbone_table_line(table, row), column + 1);
    if (!spelling || !isfinite(*value))
        cbone_refuse(
            table->run, "%s:%td: '%s' in column %d is not a finite number; %s", table->path,
            cbone_table_line(table, row), cb_keep(table->run, cb_excerpt(cell)), column + 1,
            spelling || cb_is_missing_value(cell) ? "fill it in or remove the row"
                                                  : "write it as in -1.5e3, without a unit, or "
                                                    "start the line with # if it is not data");
    return spelling;
}

/* Whether the rest of the table shows `mark` to be its decimal mark. If no cell shows any, the
 * delimiter does: decimal commas come with semicolons. */
static bool is_decimal_mark(CboneTable *table, CbSpelling mark)
{
    CbRows *rows = table->rows;
    bool seen[CB_SPELLINGS] = {0};
    double value;

    for (ptrdiff_t r = 0; r < rows->count; r++)
        for (int c = MIN(cb_rows_split(rows, r, rows->delimiter), table->columns) - 1; c >= 0; c--)
            seen[cb_spelling(cb_rows_cell(rows, c), &value)] |= table->numeric[c];
    if (seen[CB_POINT] || seen[CB_COMMA])
        return seen[mark] && seen[CB_POINT] != seen[CB_COMMA];
    return (mark == CB_COMMA) == (rows->delimiter == ';');
}

/* `line` holds the first line on which the column has each spelling, or 0. */
static void check_marks(CboneTable *table, int column, const ptrdiff_t *line)
{
    const ptrdiff_t point = line[CB_POINT] ? line[CB_POINT] : line[CB_POINT_IN_DOUBT];
    const ptrdiff_t comma = line[CB_COMMA] ? line[CB_COMMA] : line[CB_COMMA_IN_DOUBT];
    const CbSpelling mark = point ? CB_POINT : CB_COMMA;

    if (point && comma)
        cbone_refuse(table->run,
                     "%s:%td: column %d has a comma here and a point on line %td; use one decimal "
                     "mark and no thousands separators",
                     table->path, comma, column + 1, point);
    if ((point || comma) && !line[mark] && !is_decimal_mark(table, mark))
        cbone_refuse(table->run,
                     "%s:%td: the %s in column %d could mark decimals or thousands; remove "
                     "thousands separators, or give one of the decimals a fourth digit",
                     table->path, point + comma, point ? "points" : "commas", column + 1);
}

const double *cbone_table_numbers(CboneTable *table, int column)
{
    if (column < 0 || column >= cbone_table_columns(table))
        cbone_refuse(table->run, "%s has no column %d", table->path, column + 1);
    double *numbers = CBONE_NEW(table->run, double, cbone_table_rows(table));
    ptrdiff_t line[CB_SPELLINGS] = {0};

    for (ptrdiff_t row = 0; row < cbone_table_rows(table); row++) {
        const CbSpelling spelling = read_cell(table, row, column, &numbers[row]);

        if (!line[spelling])
            line[spelling] = cbone_table_line(table, row);
    }
    check_marks(table, column, line);
    return numbers;
}
