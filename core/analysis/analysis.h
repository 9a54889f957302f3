/* The analyses, which take a job and treat its scheme as a black box. */
#ifndef CORE_ANALYSIS_H
#define CORE_ANALYSIS_H

#include "../run.h"

#include <cbone/examine.h>

/* ---- trial.c ---- */

/* Calls `examine` on a run whose scheme is not started, and whose problem is only if `posed`. */
CbResult *cb_examine(CbJob *job, CboneCall examine, bool posed, const CbObserver *observer);
CbResult *cb_stability(CbJob *job, const CbObserver *observer);

/* ---- checks.c ---- */

/* The CboneChecks for a problem's schemes: those that every scheme gets, and its own. */
GArray *cb_checks_of(const CbChoice *problem);

/* ---- converge.c ---- */

typedef struct {
    const char *vary; /* "dt", "n*3"; NULL for the problem's own rules */
    int levels;       /* or 0 */
    double target;    /* an error to refine towards, or 0 */
} CbLadder;

/* The result has the values order and error, the detail "levels", and two views. It leaves the job.
 */
CbResult *cb_converge(const CbJob *job, CbLadder ladder, const CbObserver *observer);

#endif
