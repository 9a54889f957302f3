#include "rules.h"

#include "../expression.h"
#include "../io/number.h"

#include <math.h>
#include <string.h>

static const CbValue *value_in(const CbChoice *choice, const char *key)
{
    const CbValue *value = cb_choice_value(choice, key);
    const char *dot = strchr(key, '.');

    return value && dot ? (value->nested ? value_in(value->nested, dot + 1) : NULL) : value;
}

/* A bare key takes its rule from `usual` if that has one; else an integer doubles, a real halves.
 */
static bool read_rule(const CbJob *job, const char *text, const GArray *usual, CbRule *rule,
                      GError **error)
{
    const size_t length = strcspn(text, "*/+");

    *rule = (CbRule){.operation = text[length], .operand = 2, .value = NAN};
    g_strlcpy(rule->key, text, MIN(length + 1, sizeof rule->key));
    const CbValue *value = value_in(job->problem, rule->key) ? value_in(job->problem, rule->key)
                                                             : value_in(job->scheme, rule->key);

    if (!value || (value->declared->type != CBONE_REAL && value->declared->type != CBONE_INTEGER))
        return cb_bad(error, "'%s' cannot be refined: it is not a numeric parameter of %s or %s",
                      rule->key, job->problem->name, job->scheme->name);
    rule->whole = value->declared->type == CBONE_INTEGER;
    if (rule->operation)
        return (cb_constant(text + length + 1, &rule->operand, NULL) &&
                rule->operand > (rule->operation == '+' ? 0 : 1)) ||
               cb_bad(error, "'%s' does not refine; write a rule like n*2, dt/2 or n+4", text);
    rule->operation = rule->whole ? '*' : '/';
    for (guint i = 0; usual && i < usual->len; i++)
        if (strcmp(g_array_index(usual, CbRule, i).key, rule->key) == 0)
            *rule = g_array_index(usual, CbRule, i);
    return true;
}

static GArray *read_rules(const CbJob *job, const char *text, const GArray *usual, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, " ,", -1);
    g_autoptr(GArray) rules = g_array_new(FALSE, FALSE, sizeof(CbRule));
    CbRule rule;

    for (char **word = words; *word; word++) {
        if (!**word)
            continue;
        if (!read_rule(job, *word, usual, &rule, error))
            return NULL;
        g_array_append_val(rules, rule);
    }
    if (rules->len == 0) {
        (void)cb_bad(error, "%s does not say how it is refined; name a parameter with --vary",
                     job->problem->name);
        return NULL;
    }
    return g_steal_pointer(&rules);
}

GArray *cb_rules_new(const CbJob *job, const char *vary, GError **error)
{
    const char *own = job->scheme->module.scheme.refine ? job->scheme->module.scheme.refine
                                                        : job->problem->module.problem.refine;
    g_autoptr(GArray) usual = read_rules(job, own ? own : "", NULL, vary ? NULL : error);

    return vary ? read_rules(job, vary, usual, error) : g_steal_pointer(&usual);
}

bool cb_rules_start(GArray *rules, const CbResult *coarsest, GError **error)
{
    CbRule *first = &g_array_index(rules, CbRule, 0);

    for (CbRule *rule = first; rule < first + rules->len; rule++)
        if (!g_variant_lookup(coarsest->parameters, rule->key, "d", &rule->value))
            g_variant_lookup(coarsest->options, rule->key, "d", &rule->value);
    if (isnan(first->value) && strcmp(first->key, "dt") == 0)
        first->value = coarsest->dt;
    return first->value > 0 || (first->value == 0 && first->operation == '+') ||
           cb_bad(error, "give %s= a positive value to refine from", first->key);
}

void cb_rules_refine(GArray *rules, CbRequest *request)
{
    for (guint i = 0; i < rules->len; i++) {
        CbRule *rule = &g_array_index(rules, CbRule, i);

        if (isnan(rule->value))
            continue;
        rule->value = rule->operation == '*'   ? rule->value * rule->operand
                      : rule->operation == '/' ? rule->value / rule->operand
                                               : rule->value + rule->operand;
        rule->value = rule->whole ? ceil(rule->value) : rule->value;
        cb_settings_add(request->forced, rule->key, cb_exact_digits(rule->value).text, "", "");
    }
}
