/* Formulas that users type. One formula must not be evaluated by two threads at once. */
#ifndef CBONE_FORMULA_H
#define CBONE_FORMULA_H

#include <cbone/run.h>

typedef struct CboneFormula CboneFormula;

/* The formula in a CBONE_FORMULA parameter, in its declared variables. */
CboneFormula *cbone_formula(CboneRun *run, const char *name);
/* Any text as a formula in `variables` ("x,t"). Messages call it `name`. */
CboneFormula *cbone_formula_parse(CboneRun *run, const char *name, const char *text,
                                  const char *variables);
/* Any text as a finite number, by the rules for parameters: "2*pi", "1.0D-3", "95%". */
double cbone_number(CboneRun *run, const char *name, const char *text);
/* Splits text at `separator` outside brackets, and trims the pieces. NULL follows the last. */
char **cbone_split(CboneRun *run, const char *text, char separator, int *count);

bool cbone_formula_uses(const CboneFormula *formula, const char *variable);
/* Whether it uses no variable. If so, and `value` is not NULL, stores the value there. */
bool cbone_formula_constant(const CboneFormula *formula, double *value);

/* Its value, given one number per variable. One that is not finite is refused, with the place. */
double cbone_eval(CboneFormula *formula, const double *at);
#define CBONE_EVAL(formula, ...) cbone_eval(formula, (const double[]){__VA_ARGS__})
/* The same, but it always returns: for formulas of a solution that may blow up, and callbacks. */
double cbone_eval_unchecked(CboneFormula *formula, const double *at);

#endif
