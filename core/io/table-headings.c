/* The words in a table: headings, units, and what stands where a number is missing. */
#include "table.h"

#include <glib.h>
#include <string.h>

bool cb_is_missing_value(const char *cell)
{
    static const char *const marks[] = {"nan", "inf", "infinity", "n/a", "n.a.", "null", "none"};
    const char *word = cell + (*cell == '-' || *cell == '+');

    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        if (g_ascii_strcasecmp(word, marks[i]) == 0)
            return true;
    return strcmp(cell, "NA") == 0 || (*cell == '#' && cell[1]) ||
           (*cell && !cell[strspn(cell, "-?*.")]);
}

bool cb_is_summary(const char *cell)
{
    return g_regex_match_simple(
        "^((grand |sub-?)?totals?|sum|summe|mean|average|avg|mittelwert|median|"
        "std(ev)?|min(imum)?|max(imum)?)[.:]?$",
        cell, G_REGEX_CASELESS, 0);
}

bool cb_starts_like_a_number(const char *cell)
{
    return g_ascii_isdigit(cell[strspn(cell, "+-.,<>~($'")]);
}

bool cb_is_unit(const char *cell)
{
    static const char symbols[] =
        " s sec ms min h hr d m mm cm km um nm in ft g kg N kN MN lbf kgf Pa kPa MPa GPa bar psi "
        "ksi K C F deg degC degF rad Hz kHz J kJ W kW V mV A mA mol L percent ";
    bool known = strchr(cell, '%') || strstr(cell, "℃");

    if (cb_is_missing_value(cell) || (cb_starts_like_a_number(cell) && !strstr(cell, "1/")))
        return false;
    if (*cell == '(' || *cell == '[')
        return true;
    for (const char *c = cell; *c;) {
        char word[16] = " ";
        size_t n = 1;

        while (*c && !g_ascii_isalpha(*c))
            c++;
        while (g_ascii_isalpha(*c) && n < sizeof word - 2)
            word[n++] = *c++;
        word[n] = ' ';
        if (n > 1 && !strstr(symbols, word))
            return false;
        known |= n > 1;
    }
    return known;
}

void cb_table_read_heading(CboneTable *table, int c)
{
    char *name = cbone_format(table->run, "%s", table->rows->cell[c]);
    char *slash = strstr(name, " / "), *open = NULL, *close = NULL, *opened = NULL;
    int depth = 0;

    for (char *at = name; *at; at++)
        if (*at == '(' || *at == '[') {
            opened = depth++ == 0 ? at : opened;
        } else if ((*at == ')' || *at == ']') && depth > 0 && --depth == 0) {
            open = opened;
            close = at;
        }
    if (open) {
        *close = '\0';
        table->unit[c] = g_strstrip(cbone_format(table->run, "%s", open + 1));
        memmove(open, close + 1, strlen(close + 1) + 1);
    } else if (slash) {
        *slash = '\0';
        table->unit[c] = g_strchug(slash + 3);
    } else if (*name == '%' || g_str_has_suffix(name, "%")) {
        table->unit[c] = "%";
        g_strdelimit(name, "%", ' ');
    }
    table->name[c] = g_strstrip(name);
}

void cb_table_read_unit(CboneTable *table, int c)
{
    char *unit =
        g_strstrip(g_strdelimit(cbone_format(table->run, "%s", table->rows->cell[c]), "()[]", ' '));

    if (!table->unit[c] || (*unit && strcmp(unit, "-") != 0))
        table->unit[c] = unit;
}
