/* Picture files, drawn by gnuplot. */
#ifndef CORE_PLOT_GNUPLOT_H
#define CORE_PLOT_GNUPLOT_H

#include "figure.h"

/* Whether that file could be made: its extension is known, and gnuplot is there if needed. */
bool cb_plot_possible(const char *path, GError **error);
/* .png, .svg, .pdf, an animated .gif of the frames, or .gp for the script itself. */
bool cb_plot(const char *path, const CbOutcome *outcome, GError **error);

#endif
