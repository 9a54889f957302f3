#include "rows.h"

#include "number.h"
#include "text.h"

#include <string.h>

#define DIGITS "0123456789"
#define DELIMITERS "\t;|," /* those that are least likely to occur by chance come first */
enum { QUOTED_LINES = 8, LONGEST_UNIT = 24, LONGEST_GROUPED = 64 };

/* ---- Numbers ---- */

/* The separator in 12,345 or 1'234'567.8, with the end of the groups; or 0 if there are none. */
static char thousands_separator(const char *cell, const char **end)
{
    const char *c = cell + (*cell == '-' || *cell == '+');
    const size_t leading = strspn(c, DIGITS);
    const char separator = c[leading];

    if (leading == 0 || leading > 3 || *c == '0' || !separator || !strchr(",.' ", separator))
        return 0;
    for (*end = c + leading; **end == separator && strspn(*end + 1, DIGITS) == 3;)
        *end += 4;
    return *end > c + leading && **end != separator ? separator : 0;
}

CbSpelling cb_spelling(const char *cell, double *value)
{
    const char *end = cell;
    const char separator = thousands_separator(cell, &end);
    char plain[LONGEST_GROUPED], *to = plain;

    if (cb_is_number(cell, true, value)) {
        if (separator && !*end)
            return separator == '.' ? CB_POINT_IN_DOUBT : CB_COMMA_IN_DOUBT;
        return strchr(cell, '.') ? CB_POINT : strchr(cell, ',') ? CB_COMMA : CB_WHOLE;
    }
    if (!separator || strlen(cell) >= sizeof plain)
        return CB_NO_NUMBER;
    for (const char *c = cell; *c; c++)
        if (c >= end || *c != separator)
            *to++ = *c;
    *to = '\0';
    if (!cb_is_number(plain, true, value))
        return CB_NO_NUMBER;
    if (*end == '.' || separator == ',')
        return CB_POINT;
    return *end == ',' || separator == '.' ? CB_COMMA : CB_WHOLE;
}

/* ---- Cells ---- */

/* The quote that closes the one at `opening`, or NULL. A doubled one stands for itself. */
static char *closing_quote(char *opening)
{
    char *c = strchr(opening + 1, '"');

    while (c && c[1] == '"')
        c = strchr(c + 2, '"');
    return c;
}

/* How long the short bracket at c is, as in f(x,t) or T (deg C); 0 if there is none. */
static size_t bracket_length(const char *c)
{
    if (*c != '(' && *c != '[')
        return 0;
    const char *end = memchr(c, *c == '(' ? ')' : ']', strnlen(c, LONGEST_UNIT));

    return end ? (size_t)(end + 1 - c) : 0;
}

static bool ends_cell(const char *c, char delimiter, bool in_a_name)
{
    if (delimiter == CB_GAPS)
        return *c == '\t' || (*c == ' ' && g_ascii_isspace(c[1]));
    if (delimiter == CB_SPACES) /* a unit in brackets stays with its name */
        return *c == '\t' || (*c == ' ' && !(in_a_name && bracket_length(c + 1)));
    return *c == delimiter;
}

static bool starts_a_remark(const char *c)
{
    return g_ascii_isspace(c[0]) && c[1] == '#' && (!c[2] || c[2] == ' ');
}

/* Unquotes the cell at `from` in place, and returns where the next begins, or NULL. */
static char *cut_cell(char *from, char delimiter)
{
    const char *closing = *from == '"' ? closing_quote(from) : NULL;
    const bool name = g_ascii_isalpha(*from) || *from & 0x80;
    char *to = from;

    if (closing) {
        for (from++; from < closing; from += 1 + (*from == '"'))
            *to++ = *from;
        from++;
    }
    while (*from && !starts_a_remark(from) && !ends_cell(from, delimiter, name))
        for (size_t n = MAX(bracket_length(from), 1); n > 0; n--)
            *to++ = *from++;
    char *next = *from && !starts_a_remark(from) ? from + 1 : NULL;

    *to = '\0';
    return next;
}

int cb_rows_split(CbRows *rows, ptrdiff_t r, char delimiter)
{
    char *cell = rows->scratch;

    g_stpcpy(cell, rows->row[r].text);
    rows->cells = rows->written = 0;
    while (cell && rows->written <= CB_MOST_COLUMNS) {
        while ((*cell == ' ' || (*cell == '\t' && delimiter != '\t')) && !starts_a_remark(cell))
            cell++;
        char *next = cut_cell(cell, delimiter);

        rows->cell[rows->written++] = g_strstrip(cell);
        if (*cell)
            rows->cells = rows->written;
        cell = next;
    }
    return rows->cells;
}

const char *cb_rows_cell(const CbRows *rows, int c)
{
    return c < rows->cells ? rows->cell[c] : "";
}

/* How well a delimiter turns rows into several cells of numbers. The last rows count most, since
 * titles come first, and a number with grouped digits counts half, since it may be two. */
static double merit(CbRows *rows, char delimiter)
{
    double sum = 0, value;

    for (ptrdiff_t r = rows->count - 1, seen = 0; r >= 0 && seen < CB_SAMPLE_ROWS; r--) {
        double numbers = 0, filled = 0;

        if (rows->row[r].comment)
            continue;
        for (int c = cb_rows_split(rows, r, delimiter) - 1; c >= 0; c--) {
            filled += *rows->cell[c] != '\0';
            numbers += 0.5 * cb_is_number(rows->cell[c], true, &value);
            numbers += 0.5 * (cb_spelling(rows->cell[c], &value) != CB_NO_NUMBER);
        }
        seen++;
        if (filled > 1)
            sum += numbers / filled / (double)(seen + 1);
    }
    return sum;
}

static char find_delimiter(CbRows *rows)
{
    char best = ';';
    double most = 0;

    for (const char *candidate = DELIMITERS " "; *candidate; candidate++) {
        const double m = merit(rows, *candidate);

        if (m > 1.1 * most) {
            most = m;
            best = *candidate;
        }
    }
    return best;
}

/* ---- Lines ---- */

static ptrdiff_t line_ends(const char *from, const char *to)
{
    ptrdiff_t count = 0;

    for (const char *c = from; c < to; c++)
        count += *c == '\n';
    return count;
}

/* Spreadsheets quote a cell that holds line ends. Makes them spaces, and returns how many. */
static ptrdiff_t join_quoted_lines(char *row)
{
    ptrdiff_t joined = 0;

    for (char *c = row; *(c += strcspn(c, "\"\n")) == '"'; c++) {
        char *closing = c == row || strchr(DELIMITERS, c[-1]) ? closing_quote(c) : NULL;

        if (!closing || !strchr(DELIMITERS "\n", closing[1]) ||
            line_ends(c, closing) > QUOTED_LINES)
            continue;
        for (; c < closing; c++)
            if (*c == '\n') {
                *c = ' ';
                joined++;
            }
    }
    return joined;
}

/* #N/A, #DIV/0! or #####, with more cells after it: a broken row that is no comment. */
static bool starts_with_an_error_value(const char *c)
{
    const size_t length = strcspn(c, DELIMITERS " \"\n");

    if (length > 2 && strspn(c, "#") == length)
        return !strchr(" \n", c[length]);
    return g_str_has_prefix(c, "#N/A") || (length == 3 && g_str_has_prefix(c, "#NV")) ||
           (length > 2 && g_ascii_isupper(c[1]) && strchr("!?", c[length - 1]));
}

/* What follows the mark of a comment, or NULL if the line is not one. */
static const char *comment_in(const char *row)
{
    const char *c = row + strspn(row, " \t");

    c += c[0] == '"' && c[1] == '#';
    if (*c == '#' && starts_with_an_error_value(c))
        return NULL;
    if (*c == '%' && c[1] && strchr(DELIMITERS, c[1]))
        return NULL; /* the unit of the first column */
    if (*c == '#' || *c == '%' || *c == '!' || (c[0] == '/' && c[1] == '/'))
        return c + strspn(c, (const char[]){*c, '\0'});
    return NULL;
}

/* Full-width digits, letters and signs become ASCII, as does the curly apostrophe that groups
 * thousands. File names need these as they are, so the decoder leaves them alone. */
static void narrow(char *text)
{
    char *to = text;

    for (const char *c = text; *c;) {
        const gunichar wide = *c == '\xEF' || *c == '\xE2' ? g_utf8_get_char(c) : 0;
        const int ascii = wide > 0xFF00 && wide < 0xFF5F ? (int)wide - 0xFEE0
                          : wide == 0x2019               ? '\''
                                                         : 0;

        if (ascii && !strchr(DELIMITERS "\"", ascii)) {
            *to++ = (char)ascii;
            c += 3;
        } else {
            *to++ = *c++;
        }
    }
    *to = '\0';
}

CbRows *cb_rows_read(CboneRun *run, const char *path)
{
    CbRows *rows = CBONE_NEW(run, CbRows, 1);
    size_t size, longest = 0;
    char *text = cbone_read_text(run, path, &size);

    rows->row = CBONE_NEW(run, CbRow, line_ends(text, text + size) + 1);
    narrow(text);
    for (ptrdiff_t line = 1; text && *text; line++) {
        const char *comment = comment_in(text);
        const ptrdiff_t joined = comment ? 0 : join_quoted_lines(text);
        const char *row = cb_next_line(&text);

        if (line == 1 && g_ascii_strncasecmp(row, "sep=", 4) == 0 && row[4])
            rows->delimiter = row[4];
        else if (row[strspn(row, DELIMITERS " \"\f")] && !g_str_has_prefix(row, "```"))
            rows->row[rows->count++] = (CbRow){comment ? comment : row, line, comment != NULL};
        longest = MAX(longest, strlen(row));
        line += joined;
    }
    if (rows->count == 0)
        cbone_refuse(run, "%s is empty; save the table again", path);
    rows->scratch = CBONE_NEW(run, char, (ptrdiff_t)longest + 1);
    if (!rows->delimiter)
        rows->delimiter = find_delimiter(rows);
    return rows;
}
