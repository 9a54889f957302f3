/* The cells that elements are made on, and which of them meet where. */
#include "model.h"

/* How one cell becomes several: the corners of each piece. */
typedef struct {
    int pieces, corners;
    int node[4][4];
} Cut;

static const Cut whole_triangle = {1, 3, {{0, 1, 2}}}, whole_quad = {1, 4, {{0, 1, 2, 3}}};
static const Cut quartered = {4, 3, {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}}};
static const Cut halved[2] = {{2, 3, {{0, 1, 2}, {0, 2, 3}}}, {2, 3, {{1, 2, 3}, {1, 3, 0}}}};

static void index_points(CboneRun *run, Surface *s)
{
    const CboneMesh *mesh = &s->mesh;

    s->first_around = CBONE_NEW(run, int32_t, mesh->points + 1);
    s->around = CBONE_NEW(run, int32_t, mesh->first[mesh->cells]);
    for (ptrdiff_t k = 0; k < mesh->first[mesh->cells]; k++)
        s->first_around[mesh->nodes[k]]++;
    for (ptrdiff_t p = 0; p < mesh->points; p++)
        s->first_around[p + 1] += s->first_around[p];
    for (ptrdiff_t c = mesh->cells; c-- > 0;)
        for (int32_t k = mesh->first[c]; k < mesh->first[c + 1]; k++)
            s->around[--s->first_around[mesh->nodes[k]]] = (int32_t)c;
}

/* Replaces the cells of the surface by their pieces. */
static void cut_cells(CboneRun *run, CboneModel *m,
                      const Cut *(*cut_of)(const CboneModel *, int32_t))
{
    const Surface old = m->surface;
    ptrdiff_t cells = 0, corners = 0;

    for (int32_t c = 0; c < old.mesh.cells; c++) {
        const Cut *cut = cut_of(m, c);

        cells += cut->pieces;
        corners += (ptrdiff_t)cut->pieces * cut->corners;
    }
    if (corners * m->unknowns > INT32_MAX)
        cbone_refuse(run, "%td elements are more than can be numbered; use a coarser mesh", cells);
    uint8_t *kind = CBONE_NEW(run, uint8_t, cells);
    int32_t *first = CBONE_NEW(run, int32_t, cells + 1), *nodes = CBONE_NEW(run, int32_t, corners);
    int32_t *origin = CBONE_NEW(run, int32_t, cells);

    for (int32_t c = 0, made = 0; c < old.mesh.cells; c++) {
        const Cut *cut = cut_of(m, c);

        for (int piece = 0; piece < cut->pieces; piece++, made++) {
            kind[made] = cut->corners == 3 ? CBONE_TRIANGLE : CBONE_QUAD;
            origin[made] = old.origin ? old.origin[c] : c;
            first[made + 1] = first[made] + cut->corners;
            for (int i = 0; i < cut->corners; i++)
                nodes[first[made] + i] = old.mesh.nodes[old.mesh.first[c] + cut->node[piece][i]];
        }
    }
    m->surface.mesh.cells = cells;
    m->surface.mesh.kind = kind;
    m->surface.mesh.first = first;
    m->surface.mesh.nodes = nodes;
    m->surface.origin = origin;
    cbone_free(run, old.first_around);
    cbone_free(run, old.around);
    index_points(run, &m->surface);
}

static const Cut *into_flat_cells(const CboneModel *m, int32_t cell)
{
    const CboneCellKind kind = m->surface.mesh.kind[cell];

    return kind == CBONE_QUAD ? &whole_quad : kind == CBONE_TRIANGLE ? &whole_triangle : &quartered;
}

static const Cut *into_triangles(const CboneModel *m, int32_t cell)
{
    if (m->surface.mesh.kind[cell] == CBONE_TRIANGLE)
        return &whole_triangle;
    return &halved[surface_dent(m, cell) % 2 == 1];
}

void surface_split_quadrilaterals(CboneRun *run, CboneModel *m)
{
    cut_cells(run, m, into_triangles);
}

Vector surface_normal(const CboneModel *m, ptrdiff_t cell)
{
    int corners;
    const int32_t *p = points_of(&m->surface.mesh, cell, &corners);

    return cross(chord(m, p[0], p[2]).x, chord(m, p[1], p[3 % corners]).x);
}

/* Bit i is set unless the sides turn left at corner i. */
static unsigned dents(const CboneModel *m, ptrdiff_t cell)
{
    int corners;
    const int32_t *p = points_of(&m->surface.mesh, cell, &corners);
    const Vector normal = surface_normal(m, cell);
    unsigned found = 0;

    for (int i = 0; i < corners; i++) {
        const Vector turn = cross(chord(m, p[i], p[(i + 1) % corners]).x,
                                  chord(m, p[i], p[(i + corners - 1) % corners]).x);

        if (!(dot(turn.x, normal.x) > 1e-9 * dot(normal.x, normal.x)))
            found |= 1U << i;
    }
    return found;
}

int surface_dent(const CboneModel *m, ptrdiff_t cell)
{
    return __builtin_ffs((int)dents(m, cell)) - 1;
}

int surface_cells_at(const Surface *s, int32_t a, int32_t b, int32_t cells[2])
{
    int count = 0, corners;

    for (int32_t k = s->first_around[a]; k < s->first_around[a + 1]; k++) {
        const int32_t *p = points_of(&s->mesh, s->around[k], &corners);

        for (int i = 0, j = corners - 1; i < corners; j = i++)
            if (((p[i] == a && p[j] == b) || (p[i] == b && p[j] == a)) && count++ < 2)
                cells[count - 1] = s->around[k];
    }
    return count;
}

int surface_segments(const CboneMesh *body, ptrdiff_t cell, int32_t ends[2][2])
{
    int count;
    const int32_t *p = points_of(body, cell, &count);

    ends[0][0] = p[0];
    ends[0][1] = ends[1][0] = p[count - 1];
    ends[1][1] = p[1];
    return count - 1;
}

static void flatten(CboneRun *run, CboneModel *m)
{
    const CboneMeshFile *file = m->structure->mesh;
    double *x = CBONE_NEW(run, double, 2 * file->body.points), reach = 0, height = 0;

    for (ptrdiff_t p = 0; p < file->body.points; p++) {
        const Vector v = chord(m, 0, p);

        x[2 * p] = position(m, p)[0];
        x[2 * p + 1] = position(m, p)[1];
        reach = fmax(reach, fabs(v.x[0]) + fabs(v.x[1]));
        height = fmax(height, fabs(v.x[2]));
    }
    if (height > 1e-7 * reach)
        cbone_refuse(run, "%s does not lie in a plane z = constant, as a plate must; use shell",
                     file->path);
    m->surface.mesh.dimension = 2;
    m->surface.mesh.x = x;
}

void surface_make(CboneRun *run, CboneModel *m)
{
    const CboneMeshFile *file = m->structure->mesh;

    if (file->dimension != 2)
        cbone_refuse(run, "%s is not a mesh of triangles or quadrilaterals: %s", file->path,
                     file->dimension == 3
                         ? "it fills a volume; mesh the middle surface instead"
                         : "it has no surface; mesh one, and put it in a physical group");
    m->surface = (Surface){.mesh = file->body, .turned = -1, .twisted = -1};
    if (m->flat)
        flatten(run, m);
    cut_cells(run, m, into_flat_cells);
    for (ptrdiff_t c = 0; c < m->surface.mesh.cells; c++)
        if (__builtin_popcount(dents(m, c)) > 1)
            cbone_refuse(run,
                         "%s: element %lld is degenerate: it has no area, or its sides cross; mesh "
                         "that place again",
                         file->path, cell_number(m, c));
    surface_orient(run, m);
}
