/* A history for plots, in memory that does not grow with the run.
 *
 * It keeps every record at first. Each time it has 4096 it drops every other one, and from then on
 * keeps half as many of those that come. The first and the latest are always there. What it holds
 * depends only on the records so far, and checkpoints save all of it.
 */
#ifndef CBONE_KIT_TRACE_H
#define CBONE_KIT_TRACE_H

#include <cbone/mesh.h>

typedef struct CboneTrace CboneTrace;

/* A record is a place, such as a time or an iteration, and that many numbers. */
CboneTrace *cbone_trace_new(CboneRun *run, int columns);
void cbone_trace_add(CboneTrace *trace, double place, const double *numbers);
/* The same in two parts, for numbers that are costly to find. The first says whether the new record
 * will outlast the next. If not, it need only be filled before a look at the trace. */
bool cbone_trace_extend(CboneTrace *trace);
void cbone_trace_fill(CboneTrace *trace, double place, const double *numbers);
/* The places, and one number for each of them. Both last until the next record is added. */
CboneMesh cbone_trace_mesh(const CboneTrace *trace);
const double *cbone_trace_column(const CboneTrace *trace, int column);

#endif
