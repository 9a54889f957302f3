/* Telling a table's title, header, units and data apart.
 *
 * The last rows show which columns hold numbers. The data starts with the first row that fills
 * those, and runs to the end of the file. A row in doubt counts as data, since it is then refused
 * by its line, where as a title it would be lost.
 */
#include "table.h"

#include <glib.h>
#include <string.h>

enum { HEADER_REACH = 8, NONE = -1 }; /* how many rows above the data the header may stand */

static int split(CboneTable *table, ptrdiff_t r)
{
    return cb_rows_split(table->rows, r, table->rows->delimiter);
}

static bool is_number(const char *cell)
{
    double value;

    return cb_spelling(cell, &value) != CB_NO_NUMBER;
}

/* ---- The shape of the data ---- */

/* The majority vote of Boyer and Moore. */
typedef struct {
    int leader, lead;
} Vote;

static void vote(Vote *count, int choice)
{
    if (count->lead == 0)
        count->leader = choice;
    count->lead += choice == count->leader ? 1 : -1;
}

static void survey_columns(CboneTable *table)
{
    const CbRows *rows = table->rows;
    int *numbers = CBONE_NEW(table->run, int, CB_MOST_COLUMNS), sampled = 0;
    Vote cells = {0}, written = {0};

    table->margin = CB_MOST_COLUMNS;
    for (ptrdiff_t r = rows->count - 1; r >= 0 && sampled < CB_SAMPLE_ROWS; r--) {
        int found = 0;

        if (rows->row[r].comment)
            continue;
        if (split(table, r) > CB_MOST_COLUMNS)
            cbone_refuse(table->run, "%s:%td: more than %d columns; put each record in a row",
                         table->path, rows->row[r].line, CB_MOST_COLUMNS);
        for (int c = 0; c < rows->cells; c++) {
            numbers[c] += is_number(rows->cell[c]);
            found += is_number(rows->cell[c]);
        }
        if (!found && sampled)
            break;
        if (!found)
            continue;
        for (int c = 0; c < MIN(rows->cells, table->margin); c++)
            if (*rows->cell[c])
                table->margin = c;
        vote(&cells, rows->cells);
        vote(&written, rows->written);
        sampled++;
    }
    for (int c = 0; c < CB_MOST_COLUMNS; c++) {
        table->numeric[c] = numbers[c] && 2 * numbers[c] >= sampled;
        table->numeric_columns += table->numeric[c];
        if (table->numeric[c])
            table->shortest = c + 1;
    }
    if (!table->shortest)
        cbone_refuse(
            table->run,
            "%s has no rows of numbers; they need commas, semicolons, tabs or spaces between "
            "them, and units only in the header",
            table->path);
    table->columns = MAX(table->shortest, cells.leader);
    table->longest = MAX(table->columns, written.leader);
    if (rows->delimiter == CB_SPACES) /* where an empty cell leaves no trace */
        table->shortest = table->columns;
    cbone_free(table->run, numbers);
}

/* ---- What a row is ---- */

/* What the row last split holds in the numeric columns. */
typedef struct {
    int filled, numbers, missing, nearly_numbers;
} Census;

static Census census(const CboneTable *table)
{
    Census found = {0};

    for (int c = 0; c < MIN(table->columns, table->rows->cells); c++) {
        const char *cell = table->rows->cell[c];

        if (!table->numeric[c])
            continue;
        found.filled += *cell != '\0';
        found.numbers += is_number(cell);
        found.missing += cb_is_missing_value(cell);
        found.nearly_numbers += cb_starts_like_a_number(cell);
    }
    return found;
}

/* Of the row last split. */
static bool looks_like_data(const CboneTable *table)
{
    const CbRows *rows = table->rows;
    const Census found = census(table);

    if (rows->delimiter == CB_SPACES && rows->cells > table->columns &&
        !cb_starts_like_a_number(rows->cell[0]))
        return false; /* a sentence */
    return found.numbers || found.missing || (found.filled && found.nearly_numbers == found.filled);
}

static bool is_rule(const char *row)
{
    return !row[strspn(row, "-=_+:|,; \t")] &&
           (strstr(row, "---") || strstr(row, "===") || strstr(row, "___"));
}

/* Whether most of its cells are units, not counting the 1 or - of a quantity that has none. */
static bool holds_units(CboneTable *table, ptrdiff_t r)
{
    const int cells = split(table, r);
    int balance = 0, dashes = 0, filled = 0;

    for (int c = 0; c < cells; c++) {
        const char *cell = table->rows->cell[c];

        filled += *cell != '\0';
        dashes += strcmp(cell, "-") == 0;
        if (!*cell || strcmp(cell, "-") == 0 || strcmp(cell, "1") == 0 || strcmp(cell, "(1)") == 0)
            continue;
        if (is_number(cell))
            return false;
        balance += cb_is_unit(cell) ? 1 : -1;
    }
    return (balance > 0 || (filled && dashes == filled)) &&
           (cells > 1 || !table->rows->row[r].comment);
}

/* Leaves the row split into its names, if it has them. */
static bool names_the_columns(CboneTable *table, ptrdiff_t r)
{
    CbRows *rows = table->rows;
    const bool spaces = rows->delimiter == CB_SPACES;

    if (split(table, r) > table->columns && spaces)
        cb_rows_split(rows, r, CB_GAPS);
    if (rows->cells > CB_MOST_COLUMNS || rows->written < table->shortest ||
        ((spaces || rows->row[r].comment) && rows->cells != table->columns))
        return false;
    const Census found = census(table);
    const bool unnamed_index = table->numeric[table->margin] && !*cb_rows_cell(rows, table->margin);

    return found.filled && 2 * (found.filled + unnamed_index) > table->numeric_columns &&
           !looks_like_data(table);
}

/* ---- Where each part stands ---- */

typedef struct {
    ptrdiff_t header, units, data;
} Parts;

static ptrdiff_t find_data(CboneTable *table)
{
    const CbRows *rows = table->rows;
    ptrdiff_t first = 0;
    int most = 0;

    for (ptrdiff_t r = 0; r < rows->count; r++) {
        if (rows->row[r].comment)
            continue;
        split(table, r);
        const Census found = census(table);

        if (found.numbers > most) {
            most = found.numbers;
            first = r;
        }
        if (found.numbers == table->numeric_columns)
            break;
    }
    for (ptrdiff_t r = first - 1; r >= 0; r--) {
        if (rows->row[r].comment)
            continue;
        if (is_rule(rows->row[r].text) || holds_units(table, r) || !looks_like_data(table))
            break;
        first = r;
    }
    return first;
}

/* The header is the nearest row that names the columns, or else such a comment. */
static Parts find_parts(CboneTable *table)
{
    const CbRow *row = table->rows->row;
    const ptrdiff_t data = find_data(table);
    ptrdiff_t units = NONE, comment = NONE, stray = data;

    for (ptrdiff_t r = data - 1; r >= MAX(data - HEADER_REACH, 0); r--) {
        if (is_rule(row[r].text))
            continue;
        if (units == NONE && holds_units(table, r))
            units = r;
        else if (!names_the_columns(table, r))
            stray = row[r].comment ? stray : r;
        else if (!row[r].comment)
            return (Parts){r, units, stray};
        else if (comment == NONE)
            comment = r;
    }
    return (Parts){comment, units > comment ? units : NONE, data};
}

/* ---- Headings ---- */

static void read_header(CboneTable *table, ptrdiff_t r)
{
    names_the_columns(table, r);
    table->columns = MAX(table->columns, table->rows->cells);
    table->longest = MAX(table->longest, table->columns);
    for (int c = 0; c < table->rows->cells; c++)
        if (*table->rows->cell[c]) {
            table->margin = MIN(table->margin, c);
            cb_table_read_heading(table, c);
        }
}

static void read_units(CboneTable *table, ptrdiff_t r)
{
    CbRows *rows = table->rows;

    if (split(table, r) != table->columns && rows->delimiter == CB_SPACES &&
        cb_rows_split(rows, r, CB_GAPS) != table->columns)
        cbone_refuse(
            table->run,
            "%s:%td: this row of units does not have one for each of the %d columns; write "
            "[-] where there is none",
            table->path, rows->row[r].line, table->columns);
    for (int c = 0; c < MIN(rows->cells, table->columns); c++)
        cb_table_read_unit(table, c);
}

/* Speaks up if a row that is left out as a title could be something else. */
static void check_title(CboneTable *table, Parts parts)
{
    const CbRows *rows = table->rows;
    const ptrdiff_t end = parts.header == NONE ? parts.data : parts.header;

    for (ptrdiff_t r = end - 1; r >= 0; r--) {
        const ptrdiff_t line = rows->row[r].line;
        const bool adjacent = r == end - 1 && line + 1 == rows->row[end].line;

        if (rows->row[r].comment || r == parts.units || is_rule(rows->row[r].text))
            continue;
        const int cells = split(table, r);
        const Census found = census(table);

        if (parts.header == NONE && r == end - 1 && rows->delimiter != CB_SPACES &&
            found.filled > 1 && rows->written < table->shortest)
            cbone_refuse(table->run,
                         "%s:%td: this header has %d names, and the rows below have %d cells; %s",
                         table->path, line, cells, table->columns,
                         rows->delimiter == ',' ? "with decimal commas, put semicolons between "
                                                  "the columns; start a title with #"
                                                : "name every column, or start a title with #");
        if (2 * found.numbers > table->numeric_columns ||
            is_number(cb_rows_cell(rows, table->margin)) ||
            (adjacent && names_the_columns(table, r))) {
            cbone_warn(table->run,
                       "%s:%td: this line was left out as a title, and the data starts on line "
                       "%td; if that is right, start it with #",
                       table->path, line, rows->row[parts.data].line);
            return;
        }
    }
}

/* Files that were joined repeat their header. */
static void keep_data(CbRows *rows, Parts parts)
{
    const char *header = parts.header == NONE ? "" : rows->row[parts.header].text;
    const char *units = parts.units == NONE ? "" : rows->row[parts.units].text;
    ptrdiff_t kept = 0;

    for (ptrdiff_t r = parts.data; r < rows->count; r++) {
        const CbRow row = rows->row[r];

        if (!row.comment && strcmp(row.text, header) != 0 && strcmp(row.text, units) != 0)
            rows->row[kept++] = row;
    }
    rows->count = kept;
}

/* A spreadsheet's row of totals has numbers in all the right places. */
static void check_last_rows(CboneTable *table)
{
    const CbRows *rows = table->rows;

    for (ptrdiff_t r = MAX(rows->count - HEADER_REACH, 1); r < rows->count; r++) {
        const int cells = split(table, r);
        int c = 0;

        while (c < cells && !*rows->cell[c])
            c++;
        if (!cb_is_summary(cb_rows_cell(rows, c)))
            continue;
        split(table, 0);
        if (!cb_is_summary(cb_rows_cell(rows, c))) /* unless every row is one */
            cbone_refuse(table->run,
                         "%s:%td: this row sums up the others; remove it, or start it with #",
                         table->path, rows->row[r].line);
    }
}

void cb_table_lay_out(CboneTable *table)
{
    survey_columns(table);
    const Parts parts = find_parts(table);

    check_title(table, parts);
    if (parts.header != NONE)
        read_header(table, parts.header);
    if (parts.units != NONE)
        read_units(table, parts.units);
    keep_data(table->rows, parts);
    check_last_rows(table);
}
