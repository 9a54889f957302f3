/* Results as CSV. docs/files.md shows the layouts. */
#ifndef CORE_IO_CSV_H
#define CORE_IO_CSV_H

#include "../outcome.h"

/* The --view that asks for the table of values rather than fields. */
#define CB_SUMMARY "summary"

void cb_csv_outcome(FILE *stream, const CbOutcome *outcome);

#endif
