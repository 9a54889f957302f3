#include "value.h"

#include "expression.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

static bool check_range(double x, const char *range, GError **error)
{
    if (!range)
        return true;
    const char *comma = strchr(range, ',');

    if (!comma || !strchr("[(", *range))
        return cb_bad(error, "its plugin declares the range %s; write one like [0,1]", range);
    const double low = g_ascii_strtod(range + 1, NULL), high = g_ascii_strtod(comma + 1, NULL);
    const bool open_low = *range == '(', open_high = g_str_has_suffix(range, ")");

    if (x < low || (open_low && x == low))
        return cb_bad(error, "it must be %s %s", open_low ? "more than" : "at least",
                      cb_exact_digits(low).text);
    if (x > high || (open_high && x == high))
        return cb_bad(error, "it must be %s %s", open_high ? "less than" : "at most",
                      cb_exact_digits(high).text);
    return true;
}

static bool set_integer(CbValue *value, const char *text, GError **error)
{
    double x;

    if (!cb_constant(text, &x, error))
        return false;
    value->number = round(x);
    if (fabs(x - value->number) > 1e-14 * fabs(x))
        return cb_bad(error, "it must be a whole number, such as %.0f", value->number);
    return check_range(value->number, value->declared->range, error) &&
           check_range(value->number, "[-9007199254740991,9007199254740991]", error);
}

/* Items have commas between them, or semicolons; or spaces, if they are plain numbers. */
static GStrv list_items(const char *text)
{
    if (g_regex_match_simple("^[-+]?[0-9.][0-9.eE]*%?(\\s+[0-9.][0-9.eE]*%?)+$", text, G_REGEX_RAW,
                             0))
        return g_regex_split_simple("\\s+", text, G_REGEX_RAW, 0);
    return cb_split(text, strchr(text, ';') ? ';' : ',');
}

static bool set_list(CbValue *value, const char *text, GError **error)
{
    g_auto(GStrv) items = list_items(text);

    value->list = g_array_new(FALSE, FALSE, sizeof(double));
    for (char **item = items; *item; item++) {
        double x;

        if (!cb_constant(*item, &x, error) || !check_range(x, value->declared->range, error)) {
            if (items[1])
                g_prefix_error(error, "item %td: ", item - items + 1);
            return false;
        }
        g_array_append_val(value->list, x);
    }
    return true;
}

static bool set_choice(CbValue *value, const char *text, GError **error)
{
    g_auto(GStrv) choices =
        g_strsplit(value->declared->range ? value->declared->range : "", "|", -1);
    g_autofree char *all = g_strjoinv(", ", choices);

    for (int i = 0; choices[i]; i++)
        if (g_ascii_strcasecmp(choices[i], text) == 0) {
            value->number = i;
            g_free(value->text);
            value->text = g_strdup(choices[i]);
            return true;
        }
    return cb_bad(error, "choose from %s", all);
}

static bool set_formula(const CbValue *value, const char *text, GError **error)
{
    g_autoptr(CbExpression) trial = cb_expression_new(text, value->declared->range, error);

    return trial != NULL;
}

static bool set_typed(CbValue *value, const char *text, GError **error)
{
    if (!*text)
        return cb_bad(error, "it has no value; give one, or leave the key out");
    switch (value->declared->type) {
    case CBONE_REAL:
        return cb_constant(text, &value->number, error) &&
               check_range(value->number, value->declared->range, error);
    case CBONE_INTEGER:
        return set_integer(value, text, error);
    case CBONE_LIST:
        return set_list(value, text, error);
    case CBONE_CHOICE:
        return set_choice(value, text, error);
    case CBONE_FORMULA:
        return set_formula(value, text, error);
    default:
        return true;
    }
}

bool cb_value_set(CbValue *value, const char *text, GError **error)
{
    value->text = g_strdup(text);
    if (set_typed(value, text, error))
        return true;
    g_autofree char *shown = cb_excerpt(text);
    g_prefix_error(error, "%s=%s: ", value->declared->name, shown);
    return false;
}

GVariant *cb_value_record(const CbValue *value)
{
    const CboneType type = value->declared->type;
    double number;

    if (value->chosen || (value->text && (type == CBONE_REAL || type == CBONE_INTEGER)))
        return g_variant_new_double(value->number);
    if (!value->text)
        return NULL;
    if (type == CBONE_LIST)
        return g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, value->list->data, value->list->len,
                                         sizeof(double));
    if (type == CBONE_FORMULA && cb_is_number(value->text, false, &number))
        return g_variant_new_double(number);
    return g_variant_new_take_string(g_utf8_make_valid(value->text, -1));
}

char *cb_parameter_kind(const CboneParameter *declared)
{
    static const char *const kinds[][2] = {
        [CBONE_REAL] = {"number", "number in %s"},
        [CBONE_INTEGER] = {"integer", "integer in %s"},
        [CBONE_LIST] = {"numbers", "numbers in %s"},
        [CBONE_CHOICE] = {"choice", "%s"},
        [CBONE_FORMULA] = {"formula", "formula in %s"},
        [CBONE_TEXT] = {"text", "%s|..."},
        [CBONE_FILE] = {"file", "file"},
        [CBONE_NESTED] = {"scheme", "%s scheme"},
        [CBONE_PASSTHROUGH] = {"text", "text"},
    };
    GString *kind =
        g_string_new(kinds[MIN(declared->type, CBONE_PASSTHROUGH)][declared->range != NULL]);

    g_string_replace(kind, "%s", declared->range ? declared->range : "", 1);
    return g_string_free(kind, FALSE);
}
