/* Finding the four columns of a flow-stress table, and their units. The law's constants depend on
 * the units, so one that is stated is converted or refused, and never passed over. */
#include "flow-table.h"

#include <cbone/formula.h>
#include <cbone/input.h>
#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char
        *spellings; /* as plain() writes them, each between bars; the first is for messages */
    double scale, offset;
} Unit;

typedef struct {
    const char *key, *unit_key, *names;
    Unit units[8];      /* the law's own comes first */
    double implausible; /* in that unit */
} Quantity;

enum { STRESS, STRAIN, RATE, TEMPERATURE, QUANTITIES };

static const Quantity quantities[QUANTITIES] = {
    {"stress",
     "stress_unit",
     "true stress|flow stress|stress|stress true|sigma|σ|kf|yield stress|fließspannung|spannung",
     {{"|MPa|N/mm2|Nmm-2|MN/m2|", 1, 0},
      {"|Pa|N/m2|Nm-2|", 1e-6, 0},
      {"|kPa|", 1e-3, 0},
      {"|GPa|kN/mm2|", 1e3, 0},
      {"|ksi|", 6.894757293168361, 0},
      {"|psi|", 6.894757293168361e-3, 0},
      {"|kgf/mm2|kp/mm2|", 9.80665, 0}},
     1e4},
    {"strain",
     "strain_unit",
     "true plastic strain|plastic strain|true strain|strain|strain true|epsilon|eps|ε|phi|φ|"
     "umformgrad|e",
     {{"|1|-|mm/mm|m/m|in/in|", 1, 0},
      {"|%|percent|pct|", 1e-2, 0},
      {"|mm/m|", 1e-3, 0},
      {"|microstrain|um/m|uε|", 1e-6, 0}},
     10},
    {"rate",
     "rate_unit",
     "strain rate|true strain rate|plastic strain rate|rate|epsilon dot|eps dot|edot|phi dot|ε̇|φ̇|"
     "umformgeschwindigkeit|r",
     {{"|1/s|/s|s-1|1/sec|/sec|sec-1|pers|persec|", 1, 0},
      {"|1/min|/min|min-1|permin|", 1. / 60, 0},
      {"|1/h|/h|h-1|", 1. / 3600, 0},
      {"|%/s|", 1e-2, 0},
      {"|%/min|", 1e-2 / 60, 0}},
     1e8},
    {"temperature",
     "temperature_unit",
     "temperature|temp|test temperature|temperatur|température|theta|θ|T",
     {{"|C|degC|oC|celsius|degreesC|degreescelsius|", 1, 0},
      {"|K|kelvin|degK|", 1, -273.15},
      {"|F|degF|oF|fahrenheit|degreesF|", 5. / 9, -160. / 9}},
     3500}};

/* ---- Units ---- */

/* "N/mm²" as "|N/mm2|", and "s⁻¹" or "s^(-1)" as "|s-1|". */
static char *plain(CboneRun *run, const char *unit)
{
    static const char *const signs[][2] = {{"²", "2"}, {"¹", "1"}, {"⁻", "-"}, {"℃", "C"},
                                           {"℉", "F"}, {"µ", "u"}, {"μ", "u"}, {"°", ""},
                                           {"º", ""},  {"˚", ""},  {"·", ""}};
    const size_t count = sizeof signs / sizeof *signs;
    char *text = CBONE_NEW(run, char, (ptrdiff_t)strlen(unit) + 3), *to = stpcpy(text, "|");

    while (*unit) {
        size_t s = 0;

        while (s < count && strncmp(unit, signs[s][0], strlen(signs[s][0])) != 0)
            s++;
        if (s < count)
            to = stpcpy(to, signs[s][1]);
        else if (!strchr(" _^*.(){}[]|", *unit))
            *to++ = *unit;
        unit += s < count ? strlen(signs[s][0]) : 1;
    }
    *to = '|';
    return text;
}

static const Unit *unit_called(CboneRun *run, const Quantity *quantity, const char *text)
{
    char *wanted = plain(run, text);
    const Unit *unit = quantity->units;

    while (unit->spellings && !strcasestr(unit->spellings, wanted))
        unit++;
    cbone_free(run, wanted);
    return unit->spellings ? unit : NULL;
}

static const char *name_of(CboneRun *run, const Unit *unit)
{
    return cbone_format(run, "%.*s", (int)strcspn(unit->spellings + 1, "|"), unit->spellings + 1);
}

static bool is_word_character(char c)
{
    return (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z');
}

/* The longest unit that ends a name without brackets: "stress_MPa", "T/K", "Temp °F", "TempK". */
static const Unit *unit_ending(CboneRun *run, const Quantity *quantity, const char *name)
{
    enum { LONGEST = 24 };
    const size_t length = strlen(name);
    const Unit *unit = NULL;

    for (const char *c = name + (length > LONGEST ? length - LONGEST : 0); *c && !unit; c++)
        if (c == name || !is_word_character(c[-1]) || !is_word_character(*c) ||
            (c[-1] >= 'a' && *c >= 'A' && *c <= 'Z'))
            unit = unit_called(run, quantity, c);
    return unit;
}

/* The unit that the heading or the parameter states, or NULL. `implied` is the one it was found by.
 */
static const Unit *unit_of(CboneRun *run, CboneTable *table, const Quantity *quantity, int column,
                           const Unit *implied)
{
    const char *text = cbone_table_unit(table, column), *key = quantity->unit_key;
    const Unit *stated = unit_called(run, quantity, text);
    const Unit *given =
        cbone_has(run, key) ? unit_called(run, quantity, cbone_text(run, key)) : NULL;

    if (!*text || (stated == quantity->units && strcmp(text, "-") == 0))
        stated = unit_ending(run, quantity, cbone_table_name(table, column));
    if (!stated && !*text)
        stated = implied;
    if (stated && given && stated != given)
        cbone_refuse(run, "%s=%s, but column %d of %s is headed %s; correct one of them", key,
                     cbone_text(run, key), column + 1, cbone_text(run, "data"),
                     name_of(run, stated));
    if (*text && !stated && !given && strcmp(text, "-") != 0)
        cbone_refuse(run,
                     "%s: '%.40s' in the heading of column %d is not a known unit of %s; name the "
                     "unit, as in %s=%s",
                     cbone_text(run, "data"), text, column + 1, quantity->key, key,
                     name_of(run, quantity->units));
    return given ? given : stated;
}

/* ---- Columns ---- */

static const char *headings(CboneRun *run, const CboneTable *table)
{
    enum { SHOWN = 12 };
    const char *list = "";

    for (int c = 0; c < cbone_table_columns(table) && c <= SHOWN; c++)
        if (*cbone_table_name(table, c))
            list = cbone_format(run, "%s%s%.40s", list, *list ? ", " : "its headings are ",
                                c < SHOWN ? cbone_table_name(table, c) : "...");
    return *list ? list : "it has no header";
}

/* The column that a parameter names by its heading, with or without the unit, or by its number. */
static int chosen_column(CboneRun *run, CboneTable *table, const char *key)
{
    const char *text = cbone_text(run, key);
    double number;
    const char *end = cbone_scan_number(text, false, &number);
    int column = -1, exact = 0;

    if (end && !*end && number >= 1 && number <= cbone_table_columns(table) &&
        number == floor(number))
        return (int)number - 1;
    for (int c = 0; c < cbone_table_columns(table); c++)
        if (strcmp(cbone_table_name(table, c), text) == 0 && ++exact)
            column = c; /* T, where there is t too */
    if (exact != 1)
        column = cbone_table_find(table, text);
    if (column < 0)
        column = cbone_table_find(table, cbone_format(run, "%.*s", (int)strcspn(text, "(["), text));
    if (column < 0)
        cbone_refuse(run, "%s=%.40s: %s has no such column among its %d; %s", key, text,
                     cbone_text(run, "data"), cbone_table_columns(table), headings(run, table));
    return column;
}

/* The column with one of the usual names, which a unit may follow. */
static int usual_column(CboneRun *run, CboneTable *table, const Quantity *quantity,
                        const Unit **implied)
{
    int count, column = -1;

    for (char **name = cbone_split(run, quantity->names, '|', &count); *name && column < 0;
         name++) {
        column = cbone_table_find(table, *name);
        for (const Unit *unit = quantity->units; unit->spellings && column < 0; unit++)
            for (char **s = cbone_split(run, unit->spellings, '|', &count); *s && column < 0; s++) {
                char *both = cbone_format(run, "%s %s|%s in %s", *name, *s, *name, *s);

                column = **s && strcmp(*s, "1") != 0 ? cbone_table_find(table, both) : -1;
                *implied = column >= 0 ? unit : NULL;
                cbone_free(run, both);
            }
    }
    /* A small t is more often the time. */
    return strcmp(cbone_table_name(table, column), "t") == 0 ? -1 : column;
}

static void find_columns(CboneRun *run, CboneTable *table, int *column, const Unit **implied)
{
    const char *missing = "", *first = NULL;

    for (int q = 0; q < QUANTITIES; q++) {
        const char *key = quantities[q].key;

        column[q] = cbone_has(run, key) ? chosen_column(run, table, key)
                                        : usual_column(run, table, &quantities[q], &implied[q]);
        for (int other = 0; other < q && column[q] >= 0; other++)
            if (column[other] == column[q])
                cbone_refuse(run,
                             "column %d cannot be both %s and %s; name another for one of them",
                             column[q] + 1, quantities[other].key, key);
        if (column[q] < 0) {
            missing = cbone_format(run, "%s%s%s", missing, first ? " or " : "",
                                   q == RATE ? "strain rate" : key);
            first = first ? first : key;
        }
    }
    if (first)
        cbone_refuse(run,
                     "%s has no column for %s (%s); name one by its heading or number, as in %s=%d",
                     cbone_text(run, "data"), missing, headings(run, table), first,
                     cbone_table_columns(table));
}

/* Where no unit is stated, the numbers themselves may hint at another one. */
static void check_guess(CboneRun *run, const Quantity *quantity, const double *numbers,
                        ptrdiff_t rows)
{
    bool kelvin = quantity == &quantities[TEMPERATURE];
    double most = 0;

    for (ptrdiff_t r = 0; r < rows; r++) {
        most = fmax(most, numbers[r]);
        kelvin &= fabs(remainder(numbers[r] - 273.075, 5)) < 0.08 && numbers[r] > 273;
    }
    if (kelvin)
        cbone_warn(run, "the temperatures look like kelvin, and were read as degrees Celsius; say "
                        "which with temperature_unit=K or C");
    else if (most > quantity->implausible)
        cbone_warn(run,
                   "the %s reaches %g, which is implausible for %s=%s; say which unit it is in",
                   quantity->key, most, quantity->unit_key, name_of(run, quantity->units));
}

FlowPoint *flow_table_read(CboneRun *run, ptrdiff_t *count)
{
    CboneTable *table = cbone_table_read(run, cbone_path(run, "data"));
    const ptrdiff_t rows = *count = cbone_table_rows(table);
    FlowPoint *points = CBONE_NEW(run, FlowPoint, rows);
    const Unit *unit[QUANTITIES] = {0};
    const double *numbers[QUANTITIES];
    const char *note = "read";
    int column[QUANTITIES];

    find_columns(run, table, column, unit);
    for (int q = 0; q < QUANTITIES; q++) {
        unit[q] = unit_of(run, table, &quantities[q], column[q], unit[q]);
        numbers[q] = cbone_table_numbers(table, column[q]);
        if (!unit[q]) {
            unit[q] = quantities[q].units;
            check_guess(run, &quantities[q], numbers[q], rows);
        }
        note = cbone_format(run, "%s%s %s [%s] from column %d", note, q ? "," : "",
                            quantities[q].key, name_of(run, unit[q]), column[q] + 1);
    }
    cbone_note(run, "%s", note);
    const double *test = cbone_has(run, "test")
                             ? cbone_table_numbers(table, chosen_column(run, table, "test"))
                             : NULL;

    for (ptrdiff_t r = 0; r < rows; r++) {
        double x[QUANTITIES];

        for (int q = 0; q < QUANTITIES; q++)
            x[q] = numbers[q][r] * unit[q]->scale + unit[q]->offset;
        points[r] = (FlowPoint){x[STRESS],
                                x[STRAIN],
                                x[RATE],
                                x[TEMPERATURE],
                                test ? test[r] : NAN,
                                cbone_table_line(table, r)};
    }
    return points;
}
