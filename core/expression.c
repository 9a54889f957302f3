#include "expression.h"

#include "io/number.h"
#include "io/text.h"

#include <math.h>
#include <muParserDLL.h>
#include <string.h>

enum { LONGEST_FORMULA = 19999 }; /* muparser's own limit */

struct CbExpression {
    muParserHandle_t parser;
    GStrv names;
    double *values;
    bool *used;
    guint count;
    double constant; /* its value, if there is no parser */
};

static double sech(double x)
{
    return 1 / cosh(x);
}

static const struct {
    const char *name;
    double (*function)(double);
} functions[] = {{"log", log},     {"ln", log},      {"log2", log2},    {"erf", erf},
                 {"erfc", erfc},   {"sech", sech},   {"gamma", tgamma}, {"floor", floor},
                 {"ceil", ceil},   {"expm1", expm1}, {"log1p", log1p},  {"cbrt", cbrt},
                 {"asinh", asinh}, {"acosh", acosh}, {"atanh", atanh},  {"besselj0", j0},
                 {"besselj1", j1}};

/* The text in muparser's spelling. */
static char *respelled(const char *text)
{
    static const char *const spellings[][2] = {{"**", "^"}, {"π", "pi"}, {"×", "*"}, {"·", "*"},
                                               {"²", "^2"}, {"³", "^3"}, {" (", "("}};
    GString *plain = g_string_new(text);

    g_string_set_size(plain, cb_plain_text(plain->str, plain->len));
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        g_string_replace(plain, spellings[i][0], spellings[i][1], 0);
    for (char *c = plain->str; *c;) { /* Fortran's exponents, in numbers but not in names */
        double value;
        const char *end = g_ascii_isdigit(*c) ? cbone_scan_number(c, false, &value) : NULL;

        if (end)
            for (; c < end; c++)
                *c = (char)(g_ascii_isalpha(*c) ? 'e' : *c);
        else if (g_ascii_isalpha(*c))
            while (g_ascii_isalnum(*c) || *c == '_')
                c++;
        else
            c++;
    }
    return g_string_free(plain, FALSE);
}

/* muparser would take "0,5" as two results and "x=1" as an assignment. */
static bool check_operators(const char *text, GError **error)
{
    g_auto(GStrv) parts = cb_split(text, ',');

    if (g_strv_length(parts) > 1) {
        g_autofree char *pointed = g_strdelimit(cb_excerpt(text), ",", '.');
        return cb_bad(error, "a comma is not a decimal mark here; did you mean %s?", pointed);
    }
    for (const char *c = text; *c; c++)
        if (*c == '=' && c[1] != '=' && (c == text || !strchr("=<>!", c[-1])))
            return cb_bad(error, "a formula has no '='; compare with == or leave it out");
    for (const char *c = text; *c; c++)
        if (*c == '<' || *c == '>') {
            const char next = c[1 + strcspn(c + 1, "<>()&|?:,")];

            if (next == '<' || next == '>')
                return cb_bad(error, "comparisons do not chain; write a<x && x<b");
        }
    return true;
}

static bool unknown_name(const CbExpression *expression, const char *name, GError **error)
{
    g_autofree char *variables = g_strjoinv(", ", expression->names);
    g_autofree char *shown = cb_excerpt(name);

    if (!expression->count)
        return cb_bad(error, "'%s' is not known; a number is needed, such as 0.5 or 2*pi", shown);
    return cb_bad(error, "'%s' is not known; the formula may use %s, pi, e and functions like sin",
                  shown, variables);
}

static bool explain(const CbExpression *expression, GError **error)
{
    enum { UNKNOWN_TOKEN = 1, UNEXPECTED_VALUE = 5, UNEXPECTED_BRACKET = 7 }; /* EErrorCodes */
    const int code = mupGetErrorCode(expression->parser);
    g_autofree char *token = g_strdup(mupGetErrorToken(expression->parser));
    g_autofree char *message = cb_excerpt(mupGetErrorMsg(expression->parser));

    if (code == UNKNOWN_TOKEN && g_ascii_isalpha(*token))
        return unknown_name(expression, g_strchomp(token), error);
    if (g_str_has_suffix(message, "."))
        message[strlen(message) - 1] = '\0';
    *message = g_ascii_tolower(*message);
    return cb_bad(error, "%s; %s", message,
                  code >= UNEXPECTED_VALUE && code <= UNEXPECTED_BRACKET
                      ? "check the brackets, and write a product as 2*x"
                      : "check its brackets and operators");
}

static void define_names(CbExpression *expression)
{
    muParserHandle_t parser = expression->parser;

    mupClearConst(parser);
    if (!g_strv_contains((const char *const *)expression->names, "pi"))
        mupDefineConst(parser, "pi", G_PI);
    if (!g_strv_contains((const char *const *)expression->names, "e"))
        mupDefineConst(parser, "e", G_E);
    for (size_t i = 0; i < G_N_ELEMENTS(functions); i++)
        mupDefineFun1(parser, functions[i].name, functions[i].function, true);
    mupDefineFun2(parser, "pow", pow, true);
    mupDefineFun2(parser, "mod", fmod, true);
    for (guint i = 0; i < expression->count; i++)
        mupDefineVar(parser, expression->names[i], &expression->values[i]);
}

static bool compile(CbExpression *expression, const char *text, GError **error)
{
    muParserHandle_t parser = expression->parser = mupCreate(muBASETYPE_FLOAT);

    define_names(expression);
    if (mupError(parser))
        return cb_bad(error, "a variable's name must be letters, digits and _, and not repeat one");
    mupSetExpr(parser, text);
    if (mupError(parser))
        return explain(expression, error);
    expression->constant = mupEval(parser);
    if (mupError(parser))
        return explain(expression, error);

    for (int i = 0, used = mupGetExprVarNum(parser); i < used; i++) {
        const char *name;
        double *address;

        mupGetExprVar(parser, (unsigned)i, &name, &address);
        expression->used[address - expression->values] = true;
    }
    if (!cb_expression_uses(expression, NULL))
        g_clear_pointer(&expression->parser, mupRelease);
    return true;
}

static bool parse(CbExpression *expression, const char *text, GError **error)
{
    if (strlen(text) > LONGEST_FORMULA)
        return cb_bad(error, "a formula may have at most %d characters", LONGEST_FORMULA);
    if (!g_utf8_validate(text, -1, NULL))
        return cb_bad(error, "it is not UTF-8 text");
    g_autofree char *plain = g_strstrip(respelled(text));
    const char *end = cbone_scan_number(plain, false, &expression->constant);

    if (!*plain)
        return cb_bad(error, "it is empty");
    if (end && strcmp(end + strspn(end, " "), "%") == 0)
        expression->constant /= 100;
    else if (!end || *end)
        return check_operators(plain, error) && compile(expression, plain, error);
    return true;
}

CbExpression *cb_expression_new(const char *text, const char *variables, GError **error)
{
    g_autoptr(CbExpression) expression = g_new0(CbExpression, 1);

    expression->names = variables && *variables ? cb_split(variables, ',') : g_new0(char *, 1);
    expression->count = g_strv_length(expression->names);
    expression->values = g_new0(double, expression->count + 1);
    expression->used = g_new0(bool, expression->count + 1);
    if (!parse(expression, text, error))
        return NULL;
    if (!expression->parser && !isfinite(expression->constant)) {
        (void)cb_bad(error, "its value is %s, not a finite number",
                     isnan(expression->constant) ? "NaN" : "infinite");
        return NULL;
    }
    return g_steal_pointer(&expression);
}

void cb_expression_free(CbExpression *expression)
{
    if (expression->parser)
        mupRelease(expression->parser);
    g_strfreev(expression->names);
    g_free(expression->values);
    g_free(expression->used);
    g_free(expression);
}

double cb_expression_value(CbExpression *expression, const double *at)
{
    if (!expression->parser)
        return expression->constant;
    for (guint i = 0; i < expression->count; i++)
        expression->values[i] = at[i];
    return mupEval(expression->parser);
}

bool cb_expression_uses(const CbExpression *expression, const char *variable)
{
    for (guint i = 0; i < expression->count; i++)
        if (expression->used[i] && (!variable || strcmp(expression->names[i], variable) == 0))
            return true;
    return false;
}

char *cb_expression_place(const CbExpression *expression, const double *at)
{
    GString *place = g_string_new(NULL);

    for (guint i = 0; i < expression->count; i++)
        if (expression->used[i])
            g_string_append_printf(place, "%s%s=%s", place->len ? ", " : "", expression->names[i],
                                   cb_digits(at[i], 6).text);
    return g_string_free(place, FALSE);
}

bool cb_constant(const char *text, double *value, GError **error)
{
    g_autoptr(CbExpression) expression = cb_expression_new(text, NULL, error);

    if (expression)
        *value = expression->constant;
    return expression != NULL;
}

GStrv cb_split(const char *text, char separator)
{
    GPtrArray *pieces = g_ptr_array_new();
    int depth = 0;

    for (const char *start = text, *c = text;; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c == '\0' || (*c == separator && depth <= 0)) {
            g_ptr_array_add(pieces, g_strstrip(g_strndup(start, (size_t)(c - start))));
            start = c + 1;
        }
        if (*c == '\0')
            break;
    }
    g_ptr_array_add(pieces, NULL);
    return (GStrv)g_ptr_array_free(pieces, FALSE);
}
