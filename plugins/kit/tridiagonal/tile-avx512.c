/* The tile of the tridiagonal solver, for AVX-512. */
#define WIDTH 8
#define TARGET CBONE_TARGET_AVX512
#define NAME tile_solve_avx512

#include "tile.h"
