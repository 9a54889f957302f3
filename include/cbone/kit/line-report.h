/* Reporting a field on a line, for problems that have the parameters `exact` (in x, t) and t_end.
 */
#ifndef CBONE_KIT_LINE_REPORT_H
#define CBONE_KIT_LINE_REPORT_H

#include <cbone/kit/line.h>

/* For `setup`: refuses an `exact` that has no value at t_end, before the work rather than after. */
void cbone_line_check_exact(CboneRun *run, const CboneLine *line);

/* For `measure`: starts the view with the main field at time t, and reports its extremes and its
 * errors. Those are against `exact` if it was given, else against `built_in` unless that is NULL.
 */
void cbone_line_report(CboneRun *run, const CboneLine *line, CboneField field, double t,
                       double (*built_in)(CboneRun *run, double x, double t));

#endif
