/* A figure in a terminal's characters. */
#ifndef CORE_PLOT_SKETCH_H
#define CORE_PLOT_SKETCH_H

#include "figure.h"

typedef struct {
    int columns, rows;
    bool colour; /* and Unicode; without them each curve gets a character of its own */
} CbScreen;

void cb_sketch(FILE *stream, const CbFigure *figure, CbScreen screen);

#endif
