/* A periodic function as Chebyshev polynomials on pieces, halved until they match it to rounding.
 * Jumps and kinks end up between pieces, so quadrature within a piece converges fast.
 */
#ifndef PLUGINS_TRANSPORT_PROBLEMS_PIECES_H
#define PLUGINS_TRANSPORT_PROBLEMS_PIECES_H

#include <cbone/kit/line.h>

#pragma GCC visibility push(hidden)

enum { DEGREE = 16 };

typedef struct {
    double from, to;
    double value[DEGREE + 2], integral[DEGREE + 2]; /* coefficients; the integral is from x0 */
} Piece;

typedef struct {
    const CboneLine *line;
    Piece *piece;
    ptrdiff_t count;
    double low, high, total; /* its extremes, and its integral over a period */
} Pieces;

typedef struct {
    double (*at)(const void *data, double x);
    const void *data;
    double finest;         /* no feature of it is narrower than this, ... */
    const CboneMesh *rows; /* ... except at these kinks; may be NULL */
} Function;

/* Returns false, holding nothing, if the function is too rough or noisy. */
bool pieces_fit(CboneRun *run, const CboneLine *line, Function function, Pieces *pieces);
/* The piece that holds x, which must lie in the first period. */
const Piece *pieces_find(const Pieces *pieces, double x);
/* One of a piece's series at x. */
double piece_sum(const Piece *piece, const double *coefficients, double x);

#pragma GCC visibility pop

#endif
