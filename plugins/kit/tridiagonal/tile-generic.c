/* The tile of the tridiagonal solver, for any processor. */
#define WIDTH 2
#define TARGET
#define NAME tile_solve_generic

#include "tile.h"
