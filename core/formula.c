/* Formulas as plugins see them: owned by a run, and refused by name. */
#include "expression.h"
#include "run.h"

#include <math.h>

struct CboneFormula {
    CboneRun *run;
    const char *label; /* "name=text" */
    CbExpression *expression;
};

static const char *labelled(CboneRun *run, const char *name, const char *text)
{
    return cbone_format(run, "%s=%s", name, cb_keep(run, cb_excerpt(text)));
}

CboneFormula *cbone_formula_parse(CboneRun *run, const char *name, const char *text,
                                  const char *variables)
{
    CboneFormula *formula = CBONE_NEW(run, CboneFormula, 1);
    GError *error = NULL;

    formula->run = run;
    formula->label = labelled(run, name, text);
    formula->expression = cb_expression_new(text, variables, &error);
    if (!formula->expression) {
        g_prefix_error(&error, "%s: ", formula->label);
        cb_raise(run, error);
    }
    cbone_defer(run, (GDestroyNotify)cb_expression_free, formula->expression);
    return formula;
}

CboneFormula *cbone_formula(CboneRun *run, const char *name)
{
    const CbValue *value = cb_run_parameter(run, name, CBONE_FORMULA);

    return cbone_formula_parse(run, name, value->text, value->declared->range);
}

double cbone_number(CboneRun *run, const char *name, const char *text)
{
    return cbone_eval_unchecked(cbone_formula_parse(run, name, text, NULL), NULL);
}

char **cbone_split(CboneRun *run, const char *text, char separator, int *count)
{
    GStrv pieces = cb_split(text, separator);

    cbone_defer(run, (GDestroyNotify)g_strfreev, pieces);
    *count = (int)g_strv_length(pieces);
    return pieces;
}

bool cbone_formula_uses(const CboneFormula *formula, const char *variable)
{
    return cb_expression_uses(formula->expression, variable);
}

bool cbone_formula_constant(const CboneFormula *formula, double *value)
{
    if (cb_expression_uses(formula->expression, NULL))
        return false;
    if (value)
        *value = cb_expression_value(formula->expression, NULL);
    return true;
}

double cbone_eval_unchecked(CboneFormula *formula, const double *at)
{
    return cb_expression_value(formula->expression, at);
}

double cbone_eval(CboneFormula *formula, const double *at)
{
    const double value = cb_expression_value(formula->expression, at);

    if (!isfinite(value))
        cbone_refuse(formula->run, "%s is %s at %s; it must be finite wherever it is used",
                     formula->label, isnan(value) ? "NaN" : "infinite",
                     cb_keep(formula->run, cb_expression_place(formula->expression, at)));
    return value;
}
