/* Rules of refinement, such as "n*2 dt/2", applied to a run's parameters. */
#ifndef CORE_ANALYSIS_RULES_H
#define CORE_ANALYSIS_RULES_H

#include "../job.h"
#include "../result.h"

typedef struct {
    char key[64];
    char operation; /* *, / or + */
    double operand;
    bool whole;   /* whether the parameter is an integer */
    double value; /* at the current level; NaN if it has none, and is left alone */
} CbRule;

/* The job's own rules, or the one that --vary names. The first measures the resolution. */
GArray *cb_rules_new(const CbJob *job, const char *vary, GError **error);
/* Takes the values that the coarsest run had. */
bool cb_rules_start(GArray *rules, const CbResult *coarsest, GError **error);
/* Moves to the next level, and forces its values on the request. */
void cb_rules_refine(GArray *rules, CbRequest *request);

#endif
