/* Measured flow curves, from a table. */
#ifndef PLUGINS_FIT_FLOW_TABLE_H
#define PLUGINS_FIT_FLOW_TABLE_H

#include <cbone/run.h>

/* In MPa, 1/s and degrees Celsius. */
typedef struct {
    double stress, strain, rate, temperature;
    double test;    /* its number from `test=`; NaN without that */
    ptrdiff_t line; /* of the file */
} FlowPoint;

/* Reads the file in `data=`, by the columns and units that the parameters or its header name. */
__attribute__((visibility("hidden"))) FlowPoint *flow_table_read(CboneRun *run, ptrdiff_t *count);

#endif
