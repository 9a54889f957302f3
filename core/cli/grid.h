/* Tables of text, with their columns lined up. */
#ifndef CLI_GRID_H
#define CLI_GRID_H

#include "../result.h"

typedef struct Grid Grid;

/* `alignment` has l or r for each column; the last letter serves the rest. */
Grid *grid_new(const char *alignment);
void grid_free(Grid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_free)

void grid_row(Grid *grid);
void grid_cell(Grid *grid, const char *format, ...) CBONE_PRINTF(2, 3);
/* A word that a terminal shows green, or red if it is not `good`. */
void grid_verdict(Grid *grid, const char *word, bool good);
/* A result's number by name, in the form that suits it; "-" if it has none. */
void grid_value(Grid *grid, const CbResult *result, const char *name, int digits);
void grid_seconds(Grid *grid, double seconds);
/* Prints to standard output; the first row is a heading if `headed`. */
void grid_print(const Grid *grid, const char *indent, bool headed);

#endif
