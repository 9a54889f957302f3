/* Turning cells to face one way, whatever the order of their corners in the file. Two neighbours
 * face alike if they run along their common side in opposite directions.
 */
#include "model.h"

static void turn_over(Surface *s, ptrdiff_t cell)
{
    int corners;
    int32_t *p = (int32_t *)points_of(&s->mesh, cell, &corners);
    const int32_t second = p[1];

    p[1] = p[corners - 1];
    p[corners - 1] = second;
}

static bool runs_along(const Surface *s, ptrdiff_t cell, int32_t from, int32_t to)
{
    int corners;
    const int32_t *p = points_of(&s->mesh, cell, &corners);

    for (int i = 0, j = corners - 1; i < corners; j = i++)
        if (p[j] == from && p[i] == to)
            return true;
    return false;
}

static void orient_plate(CboneRun *run, CboneModel *m)
{
    Surface *s = &m->surface;
    int corners;

    for (ptrdiff_t c = 0; c < s->mesh.cells; c++)
        if (surface_normal(m, c).x[2] < 0)
            turn_over(s, c);
    for (int32_t c = 0; c < s->mesh.cells; c++) {
        const int32_t *p = points_of(&s->mesh, c, &corners);

        for (int i = 0, j = corners - 1; i < corners; j = i++)
            for (int32_t k = s->first_around[p[i]]; s->around[k] < c; k++)
                if (runs_along(s, s->around[k], p[j], p[i]))
                    cbone_refuse(run, "%s: elements %lld and %lld overlap; mesh that place again",
                                 m->structure->mesh->path, cell_number(m, s->around[k]),
                                 cell_number(m, c));
    }
}

enum { UNSEEN, KEPT, TURNED };

/* Lists the cells that can be reached from patch[0] over sides that only two cells share, and turns
 * them to face as it does. Returns how many there are. */
static ptrdiff_t spread(CboneModel *m, int32_t *patch, uint8_t *state, bool *closed)
{
    Surface *s = &m->surface;
    ptrdiff_t count = 1;
    int corners;

    state[patch[0]] = KEPT;
    for (ptrdiff_t done = 0; done < count; done++) {
        const int32_t *p = points_of(&s->mesh, patch[done], &corners);

        for (int i = 0, j = corners - 1; i < corners; j = i++) {
            int32_t pair[2];

            if (surface_cells_at(s, p[j], p[i], pair) != 2) {
                *closed = false;
                continue;
            }
            const int32_t other = pair[pair[0] == patch[done]];
            const bool against = runs_along(s, other, p[j], p[i]);

            if (state[other] != UNSEEN && against)
                s->twisted = cell_number(m, other);
            if (state[other] != UNSEEN)
                continue;
            if (against)
                turn_over(s, other);
            state[other] = against ? TURNED : KEPT;
            patch[count++] = other;
        }
    }
    return count;
}

/* A closed patch faces outward, and an open one as most of its area did in the file. */
static void orient_patch(CboneModel *m, int32_t *patch, uint8_t *state)
{
    Surface *s = &m->surface;
    bool closed = true;
    const ptrdiff_t count = spread(m, patch, state, &closed);
    const int32_t apex = s->mesh.nodes[s->mesh.first[patch[0]]];
    double vote = 0;

    for (ptrdiff_t i = 0; i < count; i++) {
        const Vector normal = surface_normal(m, patch[i]);
        const Vector out = chord(m, apex, s->mesh.nodes[s->mesh.first[patch[i]]]);

        vote += closed ? dot(normal.x, out.x) : (state[patch[i]] == KEPT ? 1 : -1) * length(normal);
    }
    for (ptrdiff_t i = 0; i < count; i++) {
        if (vote < 0)
            turn_over(s, patch[i]);
        if (!closed && (state[patch[i]] == TURNED) != (vote < 0))
            s->turned = cell_number(m, patch[i]);
    }
}

void surface_orient(CboneRun *run, CboneModel *m)
{
    const ptrdiff_t cells = m->surface.mesh.cells;

    if (m->flat) {
        orient_plate(run, m);
        return;
    }
    int32_t *patch = CBONE_NEW(run, int32_t, cells);
    uint8_t *state = CBONE_NEW(run, uint8_t, cells);

    for (patch[0] = 0; patch[0] < cells; patch[0]++)
        if (state[patch[0]] == UNSEEN)
            orient_patch(m, patch, state);
    cbone_free(run, patch);
    cbone_free(run, state);
}
