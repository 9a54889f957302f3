/* A tile of the line is copied, with a halo on either side, and takes all its steps within the
 * first-level cache. Each step spoils `reach` more points of the halo. Tiles are independent, at
 * the price of working out their halos twice.
 */
#include "stream.h"

#include <string.h>

enum {
    VECTOR = 8,                /* numbers in a cache line */
    ROOM = 1920,               /* for all fields of one level; two levels take 30 KiB */
    PART = 1 << 16,            /* points that a thread takes at a time */
    SIDE = CBONE_HALO + VECTOR /* a halo, and room to round it up to whole vectors */
};

typedef struct {
    double *f, *g;
} Level;

static ptrdiff_t smaller(ptrdiff_t a, ptrdiff_t b)
{
    return a < b ? a : b;
}

static ptrdiff_t rounded_up(ptrdiff_t count)
{
    return (count + VECTOR - 1) / VECTOR * VECTOR;
}

static void copy_periodic(double *to, const double *f, ptrdiff_t n, ptrdiff_t from, ptrdiff_t count)
{
    for (from = (from % n + n) % n; count > 0; from = 0) {
        const ptrdiff_t piece = smaller(count, n - from);

        memcpy(to, f + from, (size_t)piece * sizeof(double));
        to += piece;
        count -= piece;
    }
}

static void sweep_tile(const CboneStencil *stencil, const CboneSweep *sweep, ptrdiff_t from,
                       ptrdiff_t count, Level now, Level next)
{
    const ptrdiff_t reach = stencil->reach, halo = sweep->steps * reach;
    const ptrdiff_t source = from - sweep->steps * (sweep->shift % sweep->n);
    double *gp = sweep->g ? sweep->gp + from : NULL;

    if (sweep->bounded ||
        (sweep->steps == 1 && source >= halo && source + count + halo <= sweep->n)) {
        stencil->row(count, sweep->f + source, sweep->g ? sweep->g + source : NULL,
                     sweep->fp + from, gp, sweep->w);
        return;
    }
    copy_periodic(now.f - halo, sweep->f, sweep->n, source - halo, count + 2 * halo);
    if (sweep->g)
        copy_periodic(now.g - halo, sweep->g, sweep->n, source - halo, count + 2 * halo);
    for (int left = sweep->steps - 1; left > 0; left--) {
        const ptrdiff_t extra = rounded_up(left * reach);
        const Level made = next;

        stencil->row(rounded_up(count) + 2 * extra, now.f - extra, now.g - extra, next.f - extra,
                     next.g - extra, sweep->w);
        next = now;
        now = made;
    }
    stencil->row(count, now.f, now.g, sweep->fp + from, gp, sweep->w);
}

/* Part `part` of `parts` of the tiles. */
static void sweep_tiles(const CboneStencil *stencil, const CboneSweep *sweep, int part, int parts)
{
    _Alignas(64) double buffer[2 * ROOM];
    const ptrdiff_t size = smaller(ROOM / stencil->fields - 2 * SIDE, rounded_up(sweep->n));
    const ptrdiff_t span = size + SIDE + SIDE, tiles = (sweep->n + size - 1) / size;
    const ptrdiff_t to = smaller(tiles * (part + 1) / parts * size, sweep->n);
    const ptrdiff_t second = (stencil->fields - 1) * span;
    const Level now = {buffer + SIDE, buffer + SIDE + second};
    const Level next = {now.g + span, now.g + span + second};
    const unsigned saved = cbone_flush_subnormals();

    if (sweep->steps > 1) /* rounding up reads a little beyond what was copied */
        memset(buffer, 0, (size_t)(2 * span * stencil->fields) * sizeof(double));
    for (ptrdiff_t from = tiles * part / parts * size, done; from < to; from += done) {
        done = stencil == &cbone_three_point ? stream_three_point(sweep, from, to - from) : 0;
        if (!done)
            sweep_tile(stencil, sweep, from, done = smaller(size, to - from), now, next);
    }
    cbone_restore_subnormals(saved);
}

void cbone_stencil_sweep(const CboneStencil *stencil, const CboneSweep *sweep)
{
    const int threads = cbone_threads((double)sweep->n * sweep->steps * stencil->fields);

    if (threads == 1) {
        sweep_tiles(stencil, sweep, 0, 1);
        return;
    }
    /* A long line is dealt out in parts, since cores are seldom equally fast. */
    const int parts = threads * (int)smaller(1 + sweep->n / (threads * (ptrdiff_t)PART), 64);

#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (int part = 0; part < parts; part++)
        sweep_tiles(stencil, sweep, part, parts);
}
