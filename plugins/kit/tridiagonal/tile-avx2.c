/* The tile of the tridiagonal solver, for AVX2. */
#define WIDTH 4
#define TARGET CBONE_TARGET_AVX2
#define NAME tile_solve_avx2

#include "tile.h"
