/* Inside the tridiagonal solver.
 *
 * Elimination turns the inner rows 1 ... n-2 into a chain of two recurrences,
 *
 *   y[j] = s[j] b[j] + p[j] y[j-1]        x[j] = y[j] + q[j] x[j+1]
 *
 * which leaves y[0] and x[n-1] free. The first and the last row, corners and all, fix those two.
 *
 * The chain is cut into pieces. What leaves a piece is linear in what enters it, so a short serial
 * pass joins them exactly, whether or not the coupling decays, and then threads solve them apart.
 * In the same way a piece is cut into LANES segments, which vector code sweeps side by side.
 */
#ifndef KIT_TRIDIAGONAL_SOLVER_H
#define KIT_TRIDIAGONAL_SOLVER_H

#include <cbone/kit/tridiagonal.h>

#pragma GCC visibility push(hidden)

enum {
    LANES = 32,          /* enough independent recurrences to hide the latency of each */
    TILE = 64 * LANES,   /* points in a full piece, which stays in the first-level cache */
    QUANTUM = 8 * LANES, /* what a tile's size is a multiple of; a smaller piece is one segment */
    ALIGNED = 8          /* the row where tiles start, so that vectors lie within cache lines */
};

typedef struct {
    ptrdiff_t from;  /* its first row */
    ptrdiff_t table; /* where its numbers start in the tables; pieces that are alike share them */
    int count;
    int head, tail; /* how many of its first and last points have any effect outside it */
    /* y_last = y_own + y_by_y y_in,  x_first = x_own + x_by_y y_in + x_by_x x_in */
    double y_by_y, x_by_y, x_by_x;
    double y_own, x_own, y_in, x_in;
    double b_first, b_last; /* kept, because a step in place overwrites the f next to them */
} Piece;

typedef struct {
    double s, p, q;
} Link;

typedef struct Pivoted Pivoted;

struct CboneTridiagonal {
    CboneRun *run;
    ptrdiff_t n, pieces;
    Piece *piece;
    bool alike;     /* all inner rows are the same */
    bool circulant; /* and so are the other two */
    bool pivoting;  /* the chain would be unstable, so `pivoted` holds the factors */
    Pivoted *pivoted;
    Link steady; /* of every row, if they are alike */

    ptrdiff_t room;              /* in each of the next five tables */
    double *s, *p, *q;           /* point i of segment k of a piece is at i LANES + k */
    double *y_weight, *x_weight; /* y_own and x_own are these times b */
    double *p_across, *q_across; /* products over each segment */

    CboneRow first, last; /* summed */
    double q_first;       /* q[0] */
    double gap_last;      /* 1 - q[n-2], to full relative precision */
    double closure[2][2]; /* turns the mismatch in those rows into y[0] and x[n-1] */
};

/* Row j, with its sum in place of its diagonal. */
static inline CboneRow summed_row(const CboneRows *a, ptrdiff_t n, ptrdiff_t j)
{
    CboneRow row = cbone_rows_at(a, n, j);

    if (!a->summed)
        row.diagonal += row.lower + row.upper;
    return row;
}

/* How far the first and the last row are from holding, and the size of the terms in each. */
typedef struct {
    double value[2], size[2];
} Mismatch;

/* Passes y[0] and x[n-1] along the chain, which sets what enters each piece. */
Mismatch chain_join(CboneTridiagonal *t, const double free[2], const double b[2], double *x_first);

/* A right-hand side: B f + load, or f itself if `step` is NULL. */
typedef struct {
    const CboneTridiagonalStep *step;
    const double *f;
    ptrdiff_t n;
} Side;

/* Its rows from `from` on. Returns `room`, or a pointer into f. */
const double *side_rows(const Side *side, ptrdiff_t from, ptrdiff_t count, double *room);

/* What a step adds to x[j]. */
static inline double side_kept(const Side *side, ptrdiff_t j)
{
    return side->step ? side->step->keep * side->f[j] : 0;
}

/* Sets y_own, x_own, b_first and b_last. */
void piece_weigh(const CboneTridiagonal *t, Piece *piece, const Side *side);
/* Writes its part of x, given y_in and x_in. */
void piece_solve(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x);

/* The same for a piece of LANES segments, in each instruction set. */
void tile_solve_generic(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x);
void tile_solve_avx2(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x);
void tile_solve_avx512(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x);

bool pivoted_factor(CboneTridiagonal *t, const CboneRows *a);
void pivoted_solve(const CboneTridiagonal *t, const Side *side, double *x);

#pragma GCC visibility pop

#endif
