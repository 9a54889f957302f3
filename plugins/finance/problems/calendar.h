/* Dates as people write them. */
#ifndef PLUGINS_FINANCE_CALENDAR_H
#define PLUGINS_FINANCE_CALENDAR_H

#include <cbone/plugin.h>

/* The days from the date in one text parameter to each of those in another, which must follow it
 * in order. */
const int *calendar_days(CboneRun *run, const char *start, const char *dates, int *count);

#endif
