/* One self-contained report: the table, the plots and a playable animation. */
#ifndef CORE_IO_HTML_H
#define CORE_IO_HTML_H

#include "../outcome.h"
#include "output.h"

bool cb_html_outcome(CbOutput *output, const CbOutcome *outcome, GError **error);

#endif
