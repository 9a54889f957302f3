/* Formulas, through muparser. */
#ifndef CORE_EXPRESSION_H
#define CORE_EXPRESSION_H

#include "error.h"

typedef struct CbExpression CbExpression;

/* `variables` is "x,t", or NULL for none. An error gives the cause alone, not the text. */
CbExpression *cb_expression_new(const char *text, const char *variables, GError **error);
void cb_expression_free(CbExpression *expression);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbExpression, cb_expression_free)

double cb_expression_value(CbExpression *expression, const double *at);
/* Whether it uses that variable, or any if NULL. */
bool cb_expression_uses(const CbExpression *expression, const char *variable);
/* "x=1, t=0": the variables that it uses. */
char *cb_expression_place(const CbExpression *expression, const double *at);

/* A finite number: digits, a percentage or a constant formula. */
bool cb_constant(const char *text, double *value, GError **error);

/* Splits at `separator` outside brackets, and trims the pieces. */
GStrv cb_split(const char *text, char separator);

#endif
