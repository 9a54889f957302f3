/* What is done to one piece of the chain of solver.h. */
#include "solver.h"

#include <cbone/kit/simd.h>

CBONE_INLINE double dot(ptrdiff_t count, const double *a, const double *b)
{
    double part[LANES] = {0}, sum = 0;
    ptrdiff_t j = 0;

    for (; j + LANES <= count; j += LANES) {
#pragma omp simd
        for (int k = 0; k < LANES; k++)
            part[k] += a[j + k] * b[j + k];
    }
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

    piece->b_first = b[0];
    piece->x_own = dot(piece->head, t->x_weight + piece->table, b);
    if (piece->head == piece->count)
        b += skipped;
    else
        b = side_rows(side, piece->from + skipped, piece->tail, room);
    piece->b_last = b[piece->tail - 1];
    piece->y_own = dot(piece->tail, t->y_weight + piece->table + skipped, b);
}

void piece_weigh(const CboneTridiagonal *t, Piece *piece, const Side *side)
{
    weigh(t, piece, side);
}

CBONE_VECTORISED(solve_segment,
                 (const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x),
                 (t, piece, side, x))
{
    double room[QUANTUM], carry = piece->y_in;
    const double *b = side_rows(side, piece->from, piece->count, room);
    const double *s = t->s + piece->table, *p = t->p + piece->table, *q = t->q + piece->table;

    for (int j = 0; j < piece->count; j++) {
        const double here = j == 0 ? piece->b_first : j == piece->count - 1 ? piece->b_last : b[j];

        room[j] = carry = p[j] * carry + s[j] * here;
    }
    carry = piece->x_in;
    for (int j = piece->count - 1; j >= 0; j--) {
        carry = q[j] * carry + room[j];
        x[piece->from + j] = carry + side_kept(side, piece->from + j);
    }
}

void piece_solve(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x)
{
    if (piece->count < QUANTUM)
        solve_segment(t, piece, side, x);
    else if (cbone_isa() == CBONE_ISA_AVX512)
        tile_solve_avx512(t, piece, side, x);
    else if (cbone_isa() == CBONE_ISA_AVX2)
        tile_solve_avx2(t, piece, side, x);
    else
        tile_solve_generic(t, piece, side, x);
}
