/* The table reader: finds the header and the data among a file's rows, and reads its columns. */
#include "../run.h"
#include "number.h"
#include "rows.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 4096, SAMPLE_ROWS = 200 };

struct CboneTable {
    CboneRun *run;
    const char *path;
    CbRows text;
    CbCells split; /* of the row last looked at */
    guint first;   /* the first row of data */
    guint margin;  /* empty columns on the left */
    guint columns; /* including those */
    bool *numeric; /* which columns mostly hold numbers */
    char **name, **unit;
};

static void release(void *data)
{
    CboneTable *table = data;

    g_array_unref(table->text.rows);
    cb_cells_clear(&table->split);
}

static const CbRow *row_at(const CboneTable *table, guint r)
{
    return &g_array_index(table->text.rows, CbRow, r);
}

static guint split_row(CboneTable *table, guint r)
{
    cb_cells_split(&table->split, row_at(table, r)->text, table->text.delimiter);
    return table->split.cells->len;
}

static bool number_at(const CboneTable *table, guint column)
{
    double value;

    return cb_is_number(cb_cell(&table->split, column), true, &value);
}

/* Judges the columns by the later half of the rows, which titles do not reach. */
static void survey_columns(CboneTable *table)
{
    const guint rows = table->text.rows->len;
    guint *numbers = CBONE_NEW(table->run, guint, MOST_COLUMNS), sampled = 0;

    table->margin = MOST_COLUMNS;
    for (guint r = rows / 2; r < rows; r += 1 + rows / SAMPLE_ROWS) {
        const guint cells = split_row(table, r);
        bool any = false;

        if (cells > MOST_COLUMNS)
            cbone_refuse(table->run, "%s:%td: more than %d columns; a record is one row",
                         table->path, row_at(table, r)->line, MOST_COLUMNS);
        for (guint c = 0; c < cells; c++) {
            numbers[c] += number_at(table, c);
            any |= number_at(table, c);
            if (*cb_cell(&table->split, c))
                table->margin = MIN(table->margin, c);
        }
        sampled += any;
        if (any && (sampled == 1 || cells < table->columns))
            table->columns = cells;
    }
    if (!sampled)
        cbone_refuse(table->run, "%s has no rows of numbers", table->path);
    table->numeric = CBONE_NEW(table->run, bool, MOST_COLUMNS);
    for (guint c = 0; c < MOST_COLUMNS; c++)
        if ((table->numeric[c] = 2 * numbers[c] > sampled))
            table->columns = MAX(table->columns, c + 1);
    cbone_free(table->run, numbers);
}

/* How many of the numeric columns hold a number in row r; stores whether all of them do. */
static guint numbers_in(CboneTable *table, guint r, bool *all)
{
    guint count = 0;

    split_row(table, r);
    *all = true;
    for (guint c = 0; c < table->columns; c++)
        if (table->numeric[c]) {
            count += number_at(table, c);
            *all &= number_at(table, c);
        }
    return count;
}

/* The data starts at the first complete row. Rows just above it that look like data with a broken
 * cell are data too, so that they are refused rather than taken for a title. */
static void find_data(CboneTable *table)
{
    const guint rows = table->text.rows->len;
    bool all = false;

    for (table->first = 0; table->first < rows; table->first++)
        if (numbers_in(table, table->first, &all) && all)
            break;
    if (table->first == rows)
        cbone_refuse(table->run, "%s has no complete row of numbers", table->path);
    while (table->first > 0 && numbers_in(table, table->first - 1, &all) > 0 &&
           (number_at(table, table->margin) || table->text.delimiter != ' '))
        table->first--;
}

/* Takes "name (unit)", "name [unit]" or "name / unit" apart. */
static void read_heading(CboneTable *table, guint c)
{
    char *name = cbone_format(table->run, "%s", cb_cell(&table->split, c));
    const size_t length = strlen(name);
    char *unit = strstr(name, " / ");

    if (length && (name[length - 1] == ')' || name[length - 1] == ']') && strpbrk(name, "([")) {
        name[length - 1] = '\0';
        unit = strpbrk(name, "([");
    } else if (unit) {
        unit++;
    }
    if (unit)
        *unit++ = '\0';
    table->name[c] = g_strchomp(name);
    if (unit)
        table->unit[c] = g_strstrip(unit);
}

static bool names_the_columns(CboneTable *table, const char *row)
{
    cb_cells_split(&table->split, row, table->text.delimiter);
    for (guint c = 0; c < table->columns; c++)
        if (table->numeric[c] && c > table->margin && !*cb_cell(&table->split, c))
            return false;
    return table->split.cells->len >= table->columns && table->split.cells->len <= MOST_COLUMNS;
}

static bool is_bracketed_units(CboneTable *table, guint r)
{
    const char *row = row_at(table, r)->text;
    const char first = row[strspn(row, " \t,;|\"-")];

    return first == '(' || first == '[';
}

/* The header is the row above the data, or above a row of units; or a comment in that place. */
static void find_header(CboneTable *table)
{
    guint above = table->first;
    const char *comment = row_at(table, table->first)->comment;

    table->name = CBONE_NEW(table->run, char *, MOST_COLUMNS);
    table->unit = CBONE_NEW(table->run, char *, MOST_COLUMNS);
    if (above > 1 && is_bracketed_units(table, above - 1)) {
        split_row(table, --above);
        for (guint c = 0; c < table->columns; c++)
            table->unit[c] = g_strstrip(g_strdelimit(
                cbone_format(table->run, "%s", cb_cell(&table->split, c)), "()[]", ' '));
    }
    const bool in_a_row = above > 0 && names_the_columns(table, row_at(table, above - 1)->text);

    if (!in_a_row && !(comment && names_the_columns(table, comment)))
        return;
    /* Extra words in a comment or between spaces are a title's, not names of empty columns. */
    if (table->split.cells->len > table->columns && (!in_a_row || table->text.delimiter == ' '))
        return;
    table->columns = table->split.cells->len;
    for (guint c = 0; c < table->columns; c++) {
        if (*cb_cell(&table->split, c))
            table->margin = MIN(table->margin, c);
        read_heading(table, c);
    }
}

CboneTable *cbone_table_read(CboneRun *run, const char *path)
{
    CboneTable *table = CBONE_NEW(run, CboneTable, 1);
    size_t size;

    table->run = run;
    table->path = cbone_format(run, "%s", path);
    table->text = cb_rows_find(cbone_read_text(run, path, &size));
    table->split = cb_cells_new();
    cbone_defer(run, release, table);
    survey_columns(table);
    find_data(table);
    find_header(table);
    return table;
}

ptrdiff_t cbone_table_rows(const CboneTable *table)
{
    return table->text.rows->len - table->first;
}

int cbone_table_columns(const CboneTable *table)
{
    return (int)(table->columns - table->margin);
}

const char *cbone_table_name(const CboneTable *table, int column)
{
    const char *name = table->name[table->margin + column];

    return name ? name : "";
}

const char *cbone_table_unit(const CboneTable *table, int column)
{
    const char *unit = table->unit[table->margin + column];

    return unit ? unit : "";
}

ptrdiff_t cbone_table_line(const CboneTable *table, ptrdiff_t row)
{
    return row_at(table, table->first + (guint)row)->line;
}

/* Only the letters and digits, in one case. */
static char *folded(const char *name)
{
    g_autofree char *normal = g_utf8_normalize(name, -1, G_NORMALIZE_ALL_COMPOSE);
    GString *kept = g_string_new(NULL);

    for (const char *c = normal; c && *c; c = g_utf8_next_char(c))
        if (g_unichar_isalnum(g_utf8_get_char(c)))
            g_string_append_unichar(kept, g_unichar_tolower(g_utf8_get_char(c)));
    return g_string_free(kept, FALSE);
}

static bool same_name(const char *a, const char *b)
{
    g_autofree char *x = folded(a), *y = folded(b);

    return *x && strcmp(x, y) == 0;
}

int cbone_table_find(CboneTable *table, const char *names)
{
    int count, found = -1;

    for (char **name = cbone_split(table->run, names, '|', &count); *name && found < 0; name++)
        for (int c = 0; c < cbone_table_columns(table); c++) {
            if (!same_name(cbone_table_name(table, c), *name))
                continue;
            if (found >= 0)
                cbone_refuse(table->run, "%s: columns %d and %d are both called %s; rename one",
                             table->path, found + 1, c + 1, *name);
            found = c;
        }
    return found;
}

/* 1,234 could be a thousand or a little over one. */
static bool could_be_thousands(const char *cell)
{
    const char *digits = cell + (*cell == '-'), *comma = strchr(cell, ',');

    return *digits != '0' && comma - digits <= 3 && strlen(comma) == 4 &&
           strspn(comma + 1, "0123456789") == 3;
}

static double cell_number(CboneTable *table, ptrdiff_t row, int column)
{
    const guint cells = split_row(table, table->first + (guint)row);
    const char *cell = cb_cell(&table->split, table->margin + column);
    const ptrdiff_t line = cbone_table_line(table, row);
    double value;

    for (guint c = table->columns; c < cells; c++)
        if (number_at(table, c))
            cbone_refuse(table->run, "%s:%td: %u cells where the table has %u%s", table->path, line,
                         cells, table->columns,
                         table->text.delimiter == ','
                             ? "; with decimal commas, separate the columns by semicolons"
                             : "; remove or name the extra ones");
    if (!*cell)
        cbone_refuse(table->run, "%s:%td: column %d is empty; fill it in or remove the row",
                     table->path, line, column + 1);
    if (!cb_is_number(cell, true, &value) || !isfinite(value))
        cbone_refuse(table->run,
                     "%s:%td: '%s' in column %d is not a finite number; write digits without "
                     "units or thousands separators, and start a comment with #",
                     table->path, line, cb_keep(table->run, cb_excerpt(cell)), column + 1);
    return value;
}

const double *cbone_table_numbers(CboneTable *table, int column)
{
    if (column < 0 || column >= cbone_table_columns(table))
        cbone_refuse(table->run, "%s has no column %d", table->path, column + 1);
    double *numbers = CBONE_NEW(table->run, double, cbone_table_rows(table));
    ptrdiff_t point = 0, comma = 0; /* the first lines with each */
    bool surely_decimal = table->text.delimiter == ';';

    for (ptrdiff_t row = 0; row < cbone_table_rows(table); row++) {
        numbers[row] = cell_number(table, row, column);
        const char *cell = cb_cell(&table->split, table->margin + column);

        if (!point && strchr(cell, '.'))
            point = cbone_table_line(table, row);
        if (!comma && strchr(cell, ','))
            comma = cbone_table_line(table, row);
        surely_decimal |= strchr(cell, ',') && !could_be_thousands(cell);
    }
    if (point && comma)
        cbone_refuse(table->run,
                     "%s:%td: column %d has a comma here and a point on line %td; use one decimal "
                     "mark and no thousands separators",
                     table->path, comma, column + 1, point);
    if (comma && !surely_decimal)
        cbone_refuse(table->run,
                     "%s:%td: the commas in column %d could mark decimals or thousands; use "
                     "decimal points, or semicolons between the columns",
                     table->path, comma, column + 1);
    return numbers;
}
