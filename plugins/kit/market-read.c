/* Reading Matrix Market files:
 *
 *   %%MatrixMarket matrix coordinate real general      the banner
 *   5 5 8                                              rows, columns and, but for an array, entries
 *   1 4 6.5                                            an entry; an array has values alone, by
 * columns
 *
 * One that has been through a spreadsheet may have a title, quotes, semicolons or commas between
 * the numbers, or decimal commas.
 */
#include <cbone/input.h>
#include <cbone/kit/market.h>
#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum { REAL, INTEGER, PATTERN } Field;
typedef enum { GENERAL, SYMMETRIC, SKEW } Symmetry;

typedef struct {
    CboneRun *run;
    const char *path;
    const char *text, *next; /* where this line and the next begin */
    ptrdiff_t line;
    bool commas_separate, decimal_comma;
    bool array;
    Field field;
    Symmetry symmetry;
    ptrdiff_t rows, columns, entries;
    int triangle; /* the sign of row - column so far, in a file that stores one triangle */
    CboneTriplets list;
} Reader;

CBONE_NORETURN static void fail(const Reader *in, const char *cause)
{
    cbone_refuse(in->run, "%s, line %td: %s", in->path, in->line, cause);
}

#define FAIL(in, ...) fail(in, cbone_format((in)->run, __VA_ARGS__))

static bool is_gap(char c, bool commas)
{
    return c == ' ' || c == '\t' || c == ';' || c == '"' || (commas && c == ',');
}

static const char *skip_gaps(const char *c, bool commas)
{
    while (is_gap(*c, commas))
        c++;
    return c;
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\0' || c == '%' || c == '#';
}

static bool next_line(Reader *in)
{
    if (!*in->next)
        return false;
    in->text = in->next;
    in->next = strchrnul(in->text, '\n');
    in->next += *in->next == '\n';
    in->line++;
    return true;
}

/* The next line that is neither blank nor a comment. */
static bool next_data(Reader *in)
{
    while (next_line(in))
        if (!ends_line(*skip_gaps(in->text, true)))
            return true;
    return false;
}

/* How much of a word to quote: not too much, and no part of a character. */
static int shown(const char *word)
{
    size_t length = strcspn(word, " \t;\"\n");

    if (length > 32)
        for (length = 32; (word[length] & 0xC0) == 0x80;)
            length--;
    return (int)length;
}

/* The position of the banner's next word among `choices`, which have a space between them. */
static int keyword(Reader *in, const char **at, const char *choices)
{
    const char *word = skip_gaps(*at, true), *choice = choices;
    const size_t length = strcspn(word, " \t;,\"\n");

    *at = word + length;
    for (int i = 0; *choice; i++, choice += strspn(choice, " ")) {
        if (strcspn(choice, " ") == length && strncasecmp(word, choice, length) == 0)
            return i;
        choice += strcspn(choice, " ");
    }
    if (length == 7 && strncasecmp(word, "complex", length) == 0)
        FAIL(in, "the matrix is complex, and only real systems are solved; write A + iB as the "
                 "real matrix [A -B; B A]");
    if (length == 0)
        FAIL(in, "the banner is cut short; add one of these words: %s", choices);
    FAIL(in, "the banner has '%.*s' where one of these words belongs: %s", shown(word), word,
         choices);
}

static void read_banner(Reader *in)
{
    static const char mark[] = "MatrixMarket";
    const char *at;
    double number;

    do {
        if (!next_line(in) || cbone_scan_number(skip_gaps(in->text, true), false, &number))
            cbone_refuse(in->run,
                         "%s, line 1: this is not a Matrix Market file, which begins with a line "
                         "like %%%%MatrixMarket matrix coordinate real general",
                         in->path);
        at = in->text + strspn(in->text, "% \t\"");
    } while (!memchr(in->text, '%', at - in->text) || strncasecmp(at, mark, strlen(mark)) != 0);
    at += strlen(mark);
    keyword(in, &at, "matrix");
    in->array = keyword(in, &at, "coordinate array");
    in->field = keyword(in, &at, "real integer pattern double") % 3;
    in->symmetry =
        (Symmetry[]){GENERAL, SYMMETRIC, SKEW,
                     SYMMETRIC}[keyword(in, &at, "general symmetric skew-symmetric hermitian")];
    if (in->array && in->field == PATTERN)
        FAIL(in, "an array has values, so it cannot be a pattern; write real");
}

/* The line must hold exactly `count` numbers, which `what` names. */
static void read_numbers(Reader *in, int count, double *numbers, const char *what)
{
    const char *at = skip_gaps(in->text, in->commas_separate);
    int found = 0;

    for (; !ends_line(*at); found++) {
        double number;
        const char *end = cbone_scan_number(at, !in->commas_separate, &number);

        if (!end || !(is_gap(*end, in->commas_separate) || ends_line(*end)) || !isfinite(number))
            FAIL(in, "'%.*s' is not a finite number; this line should hold %s", shown(at), at,
                 what);
        if (found < count)
            numbers[found] = number;
        at = skip_gaps(end, in->commas_separate);
    }
    if (found != count)
        FAIL(in, "it has %d number%s, and should hold %s", found, found == 1 ? "" : "s", what);
}

static void read_size(Reader *in)
{
    double size[3] = {0, 0, 0};

    if (!next_data(in))
        FAIL(in, "the file ends before the line that gives the size; is it cut short?");
    in->commas_separate = in->text[strcspn(in->text, ",%#\n")] == ',';
    read_numbers(in, in->array ? 2 : 3, size,
                 in->array ? "the numbers of rows and columns"
                           : "the numbers of rows, columns and entries");
    for (int k = 0; k < 3; k++)
        if (size[k] != floor(size[k]) || size[k] < (k < 2) || size[k] >= INT32_MAX)
            FAIL(in, "%.17g cannot be the number of %s; it must be whole, from %d to 2^31 - 2",
                 size[k], (const char *[]){"rows", "columns", "entries"}[k], k < 2);
    const ptrdiff_t n = in->rows = (ptrdiff_t)size[0];

    in->columns = (ptrdiff_t)size[1];
    if (in->symmetry != GENERAL && in->columns != n)
        FAIL(in, "a symmetric matrix must be square, and this is %td by %td", n, in->columns);
    in->entries = (ptrdiff_t)size[2];
    if (in->array)
        in->entries =
            (ptrdiff_t[]){n * in->columns, n * (n + 1) / 2, n * (n - 1) / 2}[in->symmetry];
}

static void store(Reader *in, ptrdiff_t i, ptrdiff_t j, double value)
{
    const int side = (i > j) - (i < j);

    if (in->field == INTEGER && value != floor(value))
        FAIL(in, "%g is not an integer; write real in the banner", value);
    if (value == 0)
        return;
    cbone_triplets_add(in->run, &in->list, i, j, value);
    if (in->symmetry == SKEW && side == 0)
        FAIL(in, "a skew-symmetric matrix has zeros on its diagonal; write general in the banner");
    if (in->symmetry == GENERAL || side == 0)
        return;
    if (side == -in->triangle)
        FAIL(in, "there are entries both above and below the diagonal, where the banner promises "
                 "one triangle; write general there if the file has the whole matrix");
    in->triangle = side;
    cbone_triplets_add(in->run, &in->list, j, i, in->symmetry == SKEW ? -value : value);
}

static ptrdiff_t index_within(const Reader *in, double index, ptrdiff_t count, const char *what)
{
    if (!(index >= 1 && index <= (double)count && index == (double)(ptrdiff_t)index))
        FAIL(in, "there is no %s %.17g; they are numbered from 1 to %td", what, index, count);
    return (ptrdiff_t)index - 1;
}

static void read_coordinates(Reader *in)
{
    double entry[3] = {0, 0, 1};

    if (in->field == PATTERN)
        read_numbers(in, 2, entry, "a row and a column");
    else
        read_numbers(in, 3, entry, "a row, a column and a value");
    const ptrdiff_t i = index_within(in, entry[0], in->rows, "row");

    store(in, i, index_within(in, entry[1], in->columns, "column"), entry[2]);
}

/* Beside 1.5, a 1,500 would more likely be in thousands than a decimal. */
static void check_decimal_marks(Reader *in, bool *point)
{
    for (const char *c = in->text; !ends_line(*c); c++) {
        *point |= *c == '.';
        in->decimal_comma |= *c == ',';
    }
    if (*point && in->decimal_comma)
        FAIL(in, "the numbers up to here have both points and commas in them; write decimals as "
                 "in 0.5, with no mark between thousands");
}

static void read_entries(Reader *in)
{
    const ptrdiff_t size_line = in->line;
    const bool any_comma = !in->commas_separate && strchr(in->next, ',');
    ptrdiff_t count = 0, i = in->symmetry == SKEW, j = 0;
    bool point = false;
    double value = 0;

    for (; next_data(in); count++) {
        if (count == in->entries)
            FAIL(in,
                 "there are more entries than the %td that line %td promises; correct that line",
                 in->entries, size_line);
        if (count % 65536 == 0)
            cbone_progress(in->run, -1);
        if (any_comma)
            check_decimal_marks(in, &point);
        if (!in->array) {
            read_coordinates(in);
            continue;
        }
        read_numbers(in, 1, &value, "one value");
        store(in, i, j, value);
        if (++i == in->rows) {
            j++;
            i = in->symmetry == GENERAL ? 0 : j + (in->symmetry == SKEW);
        }
    }
    if (count < in->entries)
        FAIL(in,
             "the file ends after %td of the %td entries that line %td promises; is it cut "
             "short?",
             count, in->entries, size_line);
}

/* For the entries that are promised, if a file of that size can hold them. */
static void make_room(Reader *in, size_t bytes)
{
    const ptrdiff_t possible = (ptrdiff_t)(bytes / 4);
    const ptrdiff_t room =
        (in->entries < possible ? in->entries : possible) * (in->symmetry == GENERAL ? 1 : 2);

    in->list = (CboneTriplets){0, room, CBONE_NEW(in->run, int32_t, room),
                               CBONE_NEW(in->run, int32_t, room), CBONE_NEW(in->run, double, room)};
}

CboneTriplets cbone_market_read(CboneRun *run, const char *path, ptrdiff_t *rows,
                                ptrdiff_t *columns)
{
    size_t bytes;
    char *text = cbone_read_text(run, path, &bytes);
    Reader in = {.run = run, .path = path, .next = text};

    read_banner(&in);
    read_size(&in);
    make_room(&in, bytes);
    read_entries(&in);
    cbone_free(run, text);
    *rows = in.rows;
    *columns = in.columns;
    return in.list;
}
