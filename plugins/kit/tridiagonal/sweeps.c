/* One piece of the chain of solver.h, in vector code. Its segments are transposed into a tile, a
 * segment to each column. Each recurrence is swept twice: from zero, to learn what leaves each
 * segment, and then from the right start.
 */
#include "solver.h"

#include <cbone/kit/simd.h>

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

CBONE_INLINE double dot(ptrdiff_t count, const double *a, const double *b)
{
    double part[LANES] = {0}, sum = 0;
    ptrdiff_t j = 0;

    for (; j + LANES <= count; j += LANES)
#pragma omp simd
        for (int k = 0; k < LANES; k++)
            part[k] += a[j + k] * b[j + k];
#pragma omp simd reduction(+ : sum)
    for (int k = 0; k < LANES; k++)
        sum += part[k];
#pragma omp simd reduction(+ : sum)
    for (ptrdiff_t k = j; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

CBONE_VECTORISED(weigh, (const CboneTridiagonal *t, Piece *piece, const Side *side),
                 (t, piece, side))
{
    _Alignas(64) double room[TILE];
    const int skipped = piece->count - piece->tail;
    const double *b = side_rows(side, piece->from, piece->head, room);

    piece->x_own = dot(piece->head, t->x_weight + piece->table, b);
    if (piece->head == piece->count)
        b += skipped;
    else
        b = side_rows(side, piece->from + skipped, piece->tail, room);
    piece->y_own = dot(piece->tail, t->y_weight + piece->table + skipped, b);
}

void piece_weigh(const CboneTridiagonal *t, Piece *piece, const Side *side)
{
    weigh(t, piece, side);
}

CBONE_INLINE void transpose(Four v[4])
{
    const Four a = {v[0][0], v[1][0], v[0][2], v[1][2]}, b = {v[0][1], v[1][1], v[0][3], v[1][3]};
    const Four c = {v[2][0], v[3][0], v[2][2], v[3][2]}, d = {v[2][1], v[3][1], v[2][3], v[3][3]};

    v[0] = (Four){a[0], a[1], c[0], c[1]};
    v[1] = (Four){b[0], b[1], d[0], d[1]};
    v[2] = (Four){a[2], a[3], c[2], c[3]};
    v[3] = (Four){b[2], b[3], d[2], d[3]};
}

/* Fills the tile with f, or with a summed row times f. */
CBONE_INLINE void gather(double *tile, ptrdiff_t length, const double *f, const CboneRow *row)
{
    for (ptrdiff_t k = 0; k < LANES; k += 4)
        for (ptrdiff_t i = 0; i < length; i += 4) {
            Four v[4];

            for (int m = 0; m < 4; m++) {
                const double *at = f + (k + m) * length + i;

                v[m] = *(const Four *)at;
                if (row)
                    v[m] = row->lower * (*(const Four *)(at - 1) - v[m]) +
                           row->upper * (*(const Four *)(at + 1) - v[m]) + row->diagonal * v[m];
            }
            transpose(v);
            for (int m = 0; m < 4; m++)
                *(Four *)(tile + (i + m) * LANES + k) = v[m];
        }
}

/* x = the tile, plus keep f unless f is NULL. */
CBONE_INLINE void scatter(const double *tile, ptrdiff_t length, double keep, const double *f,
                          double *x)
{
    for (ptrdiff_t k = 0; k < LANES; k += 4)
        for (ptrdiff_t i = 0; i < length; i += 4) {
            Four v[4];

            for (int m = 0; m < 4; m++)
                v[m] = *(const Four *)(tile + (i + m) * LANES + k);
            transpose(v);
            for (int m = 0; m < 4; m++) {
                const ptrdiff_t j = (k + m) * length + i;

                if (f)
                    v[m] += keep * *(const Four *)(f + j);
                *(Four *)(x + j) = v[m];
            }
        }
}

/* carry = s tile + r carry along all segments, towards their ends or their starts. No s means 1.
 * The tables hold one number if `alike`. Meanwhile half a tile of memory is fetched from `ahead`:
 * the arithmetic hides the wait. */
CBONE_INLINE void sweep(double *restrict tile, ptrdiff_t length, bool forward, bool store,
                        bool alike, const double *restrict s, const double *restrict r,
                        double *restrict carry, const double *ahead)
{
    for (ptrdiff_t step = 0; step < length; step++) {
        const ptrdiff_t i = (forward ? step : length - 1 - step) * LANES;

        __builtin_prefetch(ahead + step * (LANES / 2), 0, 2);
        __builtin_prefetch(ahead + step * (LANES / 2) + 8, 0, 2);
#pragma GCC unroll 1
        for (int k = 0; k < LANES; k++) {
            const ptrdiff_t at = alike ? 0 : i + k;

            carry[k] = r[at] * carry[k] + (forward ? s[at] * tile[i + k] : tile[i + k]);
            if (store)
                tile[i + k] = carry[k];
        }
    }
}

CBONE_INLINE void recur(double *tile, ptrdiff_t length, bool forward, bool alike, const double *s,
                        const double *r, const double *across, double in, const double *ahead)
{
    _Alignas(64) double own[LANES] = {0}, start[LANES];

    sweep(tile, length, forward, false, alike, s, r, own, ahead);
    for (int step = 0; step < LANES; step++) {
        const int k = forward ? step : LANES - 1 - step;

        start[k] = in;
        in = own[k] + across[k] * in;
    }
    sweep(tile, length, forward, true, alike, s, r, start, ahead + length * (LANES / 2));
}

CBONE_INLINE void recur_both_ways(const CboneTridiagonal *t, const Piece *piece, bool alike,
                                  double *tile, const double *f, const double *x)
{
    const ptrdiff_t length = piece->count / LANES, across = piece->table / TILE * LANES;
    const ptrdiff_t next = piece->from + (piece->from + piece->count + TILE < t->n ? TILE : 0);

    recur(tile, length, true, alike, t->s + piece->table, t->p + piece->table, t->p_across + across,
          piece->y_in, x + piece->from);
    recur(tile, length, false, alike, NULL, t->q + piece->table, t->q_across + across, piece->x_in,
          f + next);
}

CBONE_VECTORISED(solve_tile,
                 (const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x),
                 (t, piece, side, x))
{
    _Alignas(64) double tile[TILE], room[TILE];
    const CboneTridiagonalStep *step = side->step;
    const ptrdiff_t length = piece->count / LANES;
    const double *f = side->f + piece->from;

    if (step && !step->load && step->b.count != t->n) {
        const CboneRow row = summed_row(&step->b, t->n, 1);

        gather(tile, length, f, &row);
    } else {
        gather(tile, length, side_rows(side, piece->from, piece->count, room), NULL);
    }
    if (t->alike)
        recur_both_ways(t, piece, true, tile, side->f, x);
    else
        recur_both_ways(t, piece, false, tile, side->f, x);
    if (step && step->keep != 0)
        scatter(tile, length, step->keep, f, x + piece->from);
    else
        scatter(tile, length, 0, NULL, x + piece->from);
}

CBONE_VECTORISED(solve_segment,
                 (const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x),
                 (t, piece, side, x))
{
    double room[QUANTUM], carry = piece->y_in;
    const double *b = side_rows(side, piece->from, piece->count, room);
    const double *s = t->s + piece->table, *p = t->p + piece->table, *q = t->q + piece->table;

    for (int j = 0; j < piece->count; j++)
        room[j] = carry = p[j] * carry + s[j] * b[j];
    carry = piece->x_in;
    for (int j = piece->count - 1; j >= 0; j--) {
        const ptrdiff_t at = piece->from + j;

        carry = q[j] * carry + room[j];
        x[at] = side->step ? carry + side->step->keep * side->f[at] : carry;
    }
}

void piece_solve(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x)
{
    if (piece->count < QUANTUM)
        solve_segment(t, piece, side, x);
    else
        solve_tile(t, piece, side, x);
}
