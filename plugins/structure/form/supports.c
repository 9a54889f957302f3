/* Which unknowns are held, and whether that stops every rigid motion. */
#include "model.h"

/* The supported sides that meet at a point, by their far ends. A third makes it a corner. */
typedef struct {
    int32_t count, end[2];
} Rim;

static void add_to_rim(Rim *rim, int32_t end)
{
    for (int i = 0; i < rim->count && i < 2; i++)
        if (rim->end[i] == end)
            return;
    if (rim->count++ < 2)
        rim->end[rim->count - 1] = end;
}

static void hold_side(CboneModel *m, const CboneSupport *support, Rim *rims, int32_t a, int32_t b)
{
    m->fixed[a] |= support->fixed;
    m->fixed[b] |= support->fixed;
    if (support->edgewise) {
        add_to_rim(&rims[a], b);
        add_to_rim(&rims[b], a);
    }
}

static void hold_boundary(CboneModel *m, const CboneSupport *support, Rim *rims)
{
    int32_t pair[2];
    int corners;

    for (ptrdiff_t c = 0; c < m->surface.mesh.cells; c++) {
        const int32_t *p = points_of(&m->surface.mesh, c, &corners);

        for (int i = 0, j = corners - 1; i < corners; j = i++)
            if (surface_cells_at(&m->surface, p[j], p[i], pair) == 1)
                hold_side(m, support, rims, p[j], p[i]);
    }
}

static void hold_group(CboneModel *m, const CboneSupport *support, Rim *rims)
{
    const CboneMesh *body = &m->structure->mesh->body;
    const CboneGroup *group = support->group;
    int32_t ends[2][2];
    int count;

    for (ptrdiff_t k = 0; k < group->cells; k++) {
        for (const int32_t *p = points_of(body, group->cell[k], &count); count-- > 0;)
            m->fixed[p[count]] |= support->fixed;
        for (int i = group->dimension == 1 ? surface_segments(body, group->cell[k], ends) : 0; i--;)
            hold_side(m, support, rims, ends[i][0], ends[i][1]);
    }
}

/* Holding the slope along both sides would clamp a polygon that stands for a curve. So unless they
 * turn by more than 75 degrees, only the slope along the circle through the three points is held.
 */
static void hold_slope_along(CboneRun *run, CboneModel *m, ptrdiff_t point, Rim rim)
{
    const Vector ahead = chord(m, point, rim.end[0]);
    const Vector behind = rim.count > 1 ? chord(m, rim.end[1], point) : ahead;
    const double a = dot(ahead.x, ahead.x), b = dot(behind.x, behind.x);
    const double x = ahead.x[0] / a + behind.x[0] / b, y = ahead.x[1] / a + behind.x[1] / b;

    if (rim.count > 2 || dot(ahead.x, behind.x) < cos(75 * M_PI / 180) * sqrt(a * b)) {
        m->fixed[point] |= 6;
        return;
    }
    if (!m->tangent)
        m->tangent = cbone_alloc(run, m->surface.mesh.points, sizeof *m->tangent);
    m->tangent[point][0] = x / hypot(x, y);
    m->tangent[point][1] = y / hypot(x, y);
    m->fixed[point] |= 2;
}

void rigid_motions(const CboneModel *m, ptrdiff_t point, int unknown, ptrdiff_t centre, double unit,
                   double motions[6])
{
    const Vector arm = chord(m, centre, point);

    for (int i = 0; i < 6; i++)
        motions[i] = i == unknown;
    if (m->flat && unknown == 0) {
        motions[1] = arm.x[0] / unit;
        motions[2] = arm.x[1] / unit;
    } else if (m->flat) {
        const double *t = tangent_at(m, point);

        motions[1] = unknown == 1 ? t[0] : -t[1];
        motions[2] = unknown == 1 ? t[1] : t[0];
    } else if (unknown < 3) {
        motions[3 + (unknown + 1) % 3] = arm.x[(unknown + 2) % 3] / unit;
        motions[3 + (unknown + 2) % 3] = -arm.x[(unknown + 1) % 3] / unit;
    }
}

/* Of a Gram matrix, by Cholesky's method with pivoting. */
static int rank_of(double g[6][6])
{
    double first = 0;

    for (int rank = 0; rank < 6; rank++) {
        int k = 0;
        double row[6];

        for (int i = 1; i < 6; i++)
            k = g[i][i] > g[k][k] ? i : k;
        first = fmax(first, g[k][k]);
        if (g[k][k] <= 1e-11 * first)
            return rank;
        for (int i = 0; i < 6; i++)
            row[i] = g[k][i] / sqrt(g[k][k]);
        for (int i = 0; i < 6; i++)
            for (int j = 0; j < 6; j++)
                g[i][j] -= row[i] * row[j];
    }
    return 6;
}

/* How many rigid motions of these points no support resists. */
static int free_motions(const CboneModel *m, const int32_t *points, ptrdiff_t count)
{
    double reach = 0, gram[6][6] = {{0}}, motions[6];

    for (ptrdiff_t k = 0; k < count; k++)
        reach = fmax(reach, length(chord(m, points[0], points[k])));
    for (ptrdiff_t k = 0; k < count; k++)
        for (int unknown = 0; unknown < m->unknowns; unknown++) {
            if (!(m->fixed[points[k]] >> unknown & 1))
                continue;
            rigid_motions(m, points[k], unknown, points[0], reach, motions);
            for (int i = 0; i < 6; i++)
                for (int j = 0; j < 6; j++)
                    gram[i][j] += motions[i] * motions[j];
        }
    return m->unknowns - rank_of(gram);
}

/* Lists the points that cells join to piece[0], and counts them. */
static ptrdiff_t gather_piece(const Surface *s, int32_t *piece, bool *seen)
{
    ptrdiff_t count = 1;
    int corners;

    seen[piece[0]] = true;
    for (ptrdiff_t done = 0; done < count; done++)
        for (int32_t k = s->first_around[piece[done]]; k < s->first_around[piece[done] + 1]; k++)
            for (const int32_t *p = points_of(&s->mesh, s->around[k], &corners); corners-- > 0;)
                if (!seen[p[corners]])
                    seen[piece[count++] = p[corners]] = true;
    return count;
}

/* Points carry rotations, so cells with a point in common move as one. */
static void refuse_free_motion(CboneRun *run, const CboneModel *m)
{
    const Surface *s = &m->surface;
    int32_t *piece = CBONE_NEW(run, int32_t, s->mesh.points);
    bool *seen = CBONE_NEW(run, bool, s->mesh.points);

    for (piece[0] = 0; piece[0] < s->mesh.points; piece[0]++) {
        if (seen[piece[0]])
            continue;
        const ptrdiff_t count = gather_piece(s, piece, seen);
        const int loose = free_motions(m, piece, count);

        if (loose && count == s->mesh.points)
            cbone_refuse(run,
                         "the model can move freely: its supports leave %d of the %d rigid motions "
                         "unsupported; hold more of it with clamped= or simple=",
                         loose, m->unknowns);
        if (loose)
            cbone_refuse(
                run,
                "the model can move freely: the piece with element %lld shares no node "
                "with the rest, and %d of its rigid motions are unsupported; join or hold it",
                cell_number(m, s->around[s->first_around[piece[0]]]), loose);
    }
    cbone_free(run, piece);
    cbone_free(run, seen);
}

void supports_apply(CboneRun *run, CboneModel *m)
{
    const CboneStructure *structure = m->structure;
    const ptrdiff_t points = m->surface.mesh.points;
    Rim *rims = CBONE_NEW(run, Rim, points);
    unsigned movable = 0;

    m->fixed = CBONE_NEW(run, uint8_t, points);
    for (int i = 0; i < structure->supports; i++)
        (structure->support[i].group ? hold_group : hold_boundary)(m, &structure->support[i], rims);
    for (ptrdiff_t p = 0; p < points; p++) {
        if (m->flat && rims[p].count > 0)
            hold_slope_along(run, m, p, rims[p]);
        movable |= ~m->fixed[p] & ((1U << m->translations) - 1);
    }
    cbone_free(run, rims);
    if (!movable)
        cbone_refuse(run, "every node is supported, so nothing can deflect; use a finer mesh, or "
                          "support its edges rather than its surface");
    refuse_free_motion(run, m);
}
