/* One piece of the chain of solver.h, in vectors of WIDTH numbers. The file that includes this
 * defines WIDTH, the TARGET to compile for, and the NAME of the function.
 *
 * The segments are transposed into a tile, a segment to each column. Each recurrence is swept
 * twice: from zero, to learn what leaves each segment, and then from the right start.
 */
#include "solver.h"

#include <cbone/kit/simd.h>

typedef double Vector __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t Indices __attribute__((vector_size(8 * WIDTH)));

enum { ACROSS = LANES / WIDTH }; /* vectors in a row of the tile */

#if WIDTH == 2
#define EACH(f, d) f(0, d), f(1, d)
#elif WIDTH == 4
#define EACH(f, d) f(0, d), f(1, d), f(2, d), f(3, d)
#else
#define EACH(f, d) f(0, d), f(1, d), f(2, d), f(3, d), f(4, d), f(5, d), f(6, d), f(7, d)
#endif

#if defined(__clang__)
#define PICK(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define PICK(a, b, ...) __builtin_shuffle(a, b, (Indices){__VA_ARGS__})
#endif

/* Transposes blocks of size d within blocks of size 2 d. */
#define EVEN_BLOCKS(lane, d) ((lane) & (d) ? WIDTH + (lane) - (d) : (lane))
#define ODD_BLOCKS(lane, d) ((lane) & (d) ? WIDTH + (lane) : (lane) + (d))
#define EXCHANGE(v, d)                                                                             \
    for (int m = 0; m < WIDTH; m++)                                                                \
        if (!(m & (d))) {                                                                          \
            const Vector a = (v)[m], b = (v)[m | (d)];                                             \
                                                                                                   \
            (v)[m] = PICK(a, b, EACH(EVEN_BLOCKS, d));                                             \
            (v)[m | (d)] = PICK(a, b, EACH(ODD_BLOCKS, d));                                        \
        }

TARGET CBONE_INLINE void transpose(Vector v[WIDTH])
{
    EXCHANGE(v, 1)
#if WIDTH > 2
    EXCHANGE(v, 2)
#endif
#if WIDTH > 4
    EXCHANGE(v, 4)
#endif
}

TARGET CBONE_INLINE Vector load(const double *at)
{
    return *(const Vector *)at;
}

/* Fills the tile with a summed row times f; or, without `neighbours`, with its sum times f. */
TARGET CBONE_INLINE void gather(Vector *tile, ptrdiff_t length, const double *f, CboneRow row,
                                bool neighbours)
{
    for (ptrdiff_t k = 0; k < ACROSS; k++)
        for (ptrdiff_t i = 0; i < length; i += WIDTH) {
            Vector v[WIDTH];

#pragma GCC unroll 8
            for (int m = 0; m < WIDTH; m++) {
                const double *at = f + (k * WIDTH + m) * length + i;
                const Vector here = load(at);

                v[m] = row.diagonal * here;
                if (neighbours)
                    v[m] = v[m] + row.lower * (load(at - 1) - here) +
                           row.upper * (load(at + 1) - here);
            }
            transpose(v);
#pragma GCC unroll 8
            for (int m = 0; m < WIDTH; m++)
                tile[(i + m) * ACROSS + k] = v[m];
        }
}

/* x = the tile, plus keep f if `keeping`. */
TARGET CBONE_INLINE void scatter(const Vector *tile, ptrdiff_t length, bool keeping, double keep,
                                 const double *f, double *x)
{
    for (ptrdiff_t k = 0; k < ACROSS; k++)
        for (ptrdiff_t i = 0; i < length; i += WIDTH) {
            Vector v[WIDTH];

#pragma GCC unroll 8
            for (int m = 0; m < WIDTH; m++)
                v[m] = tile[(i + m) * ACROSS + k];
            transpose(v);
#pragma GCC unroll 8
            for (int m = 0; m < WIDTH; m++) {
                const ptrdiff_t j = (k * WIDTH + m) * length + i;

                if (keeping)
                    v[m] += keep * load(f + j);
                *(Vector *)(x + j) = v[m];
            }
        }
}

/* One recurrence: carry = r carry + tile, with the tile times s if it runs forward and varies. */
typedef struct {
    bool forward, alike; /* if alike, r is one number */
    const double *s, *r, *across;
    double in;
    int reach;           /* if alike, the points over which a carry dies away */
    const double *ahead; /* half a tile of memory to fetch while arithmetic hides the wait */
} Recurrence;

TARGET CBONE_INLINE void sweep(Vector *tile, ptrdiff_t length, Recurrence chain, bool store,
                               Vector *ends)
{
    const ptrdiff_t skipped =
        !store && chain.alike && chain.reach < length ? length - chain.reach : 0;
    const double r = chain.r[0];
    Vector carry[ACROSS];

#pragma GCC unroll 16
    for (int k = 0; k < ACROSS; k++)
        carry[k] = ends[k];
    for (ptrdiff_t step = skipped; step < length; step++) {
        const ptrdiff_t i = (chain.forward ? step : length - 1 - step) * ACROSS;

        if (store) {
            __builtin_prefetch(chain.ahead + step * (LANES / 2), 0, 2);
            __builtin_prefetch(chain.ahead + step * (LANES / 2) + LANES / 4, 0, 2);
        }
#pragma GCC unroll 16
        for (int k = 0; k < ACROSS; k++) {
            Vector b = tile[i + k];

            if (chain.forward && !chain.alike)
                b *= load(chain.s + (i + k) * WIDTH);
            if (chain.alike)
                carry[k] = r * carry[k] + b;
            else
                carry[k] = load(chain.r + (i + k) * WIDTH) * carry[k] + b;
            if (store)
                tile[i + k] = carry[k];
        }
    }
#pragma GCC unroll 16
    for (int k = 0; k < ACROSS; k++)
        ends[k] = carry[k];
}

TARGET CBONE_INLINE void recur(Vector *tile, ptrdiff_t length, Recurrence chain)
{
    _Alignas(64) double ends[LANES] = {0};
    double in = chain.in;

    sweep(tile, length, chain, false, (Vector *)ends);
    for (int step = 0; step < LANES; step++) {
        const int k = chain.forward ? step : LANES - 1 - step;
        const double out = ends[k] + chain.across[k] * in;

        ends[k] = in;
        in = out;
    }
    sweep(tile, length, chain, true, (Vector *)ends);
}

TARGET CBONE_INLINE void recur_both_ways(const CboneTridiagonal *t, const Piece *piece, bool alike,
                                         Vector *tile, const double *f)
{
    const ptrdiff_t length = piece->count / LANES, across = piece->table / TILE * LANES;
    const ptrdiff_t next = piece->from + (piece->from + piece->count + TILE < t->n ? TILE : 0);

    recur(tile, length,
          (Recurrence){true, alike, t->s + piece->table, t->p + piece->table, t->p_across + across,
                       piece->y_in, piece->tail, f + next});
    recur(tile, length,
          (Recurrence){false, alike, NULL, t->q + piece->table, t->q_across + across, piece->x_in,
                       piece->head, f + next + piece->count / 2});
}

TARGET void NAME(const CboneTridiagonal *t, const Piece *piece, const Side *side, double *x)
{
    _Alignas(64) double numbers[TILE], room[TILE];
    Vector *tile = (Vector *)numbers;
    const CboneTridiagonalStep *step = side->step;
    const ptrdiff_t length = piece->count / LANES;
    const bool fused = step && !step->load && step->b.count != t->n;
    const double *f = side->f + piece->from, s = t->alike ? t->steady.s : 1;
    const CboneRow b = fused ? summed_row(&step->b, t->n, 1) : (CboneRow){0, 1, 0};
    const CboneRow row = {s * b.lower, s * b.diagonal, s * b.upper};

    if (b.lower != 0 || b.upper != 0)
        gather(tile, length, f, row, true);
    else
        gather(tile, length, fused ? f : side_rows(side, piece->from, piece->count, room), row,
               false);
    numbers[0] = s * piece->b_first;
    numbers[piece->count - 1] = s * piece->b_last;
    if (t->alike)
        recur_both_ways(t, piece, true, tile, side->f);
    else
        recur_both_ways(t, piece, false, tile, side->f);
    if (step && step->keep != 0)
        scatter(tile, length, true, step->keep, f, x + piece->from);
    else
        scatter(tile, length, false, 0, f, x + piece->from);
}
