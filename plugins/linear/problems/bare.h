/* What the problems that are a bare matrix share: the right-hand side, and the report. */
#ifndef LINEAR_PROBLEMS_BARE_H
#define LINEAR_PROBLEMS_BARE_H

#include <cbone/examine.h>
#include <cbone/forms/linear.h>

#define BARE_RHS                                                                                   \
    {                                                                                              \
        "rhs", CBONE_TEXT, NULL, NULL,                                                             \
            "b: one number for all rows, or a Matrix Market or CSV file; by default A times ones"  \
    }
#define BARE_COLUMNS "residual error_max setup_seconds solve_seconds memory"

#pragma GCC visibility push(hidden)
CboneLinear *bare_system(CboneRun *run, const CboneSparse *a);
void bare_measure(CboneRun *run);
extern const CboneChecks banded_checks;
#pragma GCC visibility pop

#endif
