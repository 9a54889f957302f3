/* Making meshes of tetrahedra, and questions about how they hang together. */
#include "solid.h"

#include <math.h>
#include <string.h>

typedef struct {
    int32_t side[3]; /* points along each axis */
    uint8_t *kind;
    int32_t *first, *nodes, cells;
} Grid;

static void add_cell(Grid *grid, CboneCellKind kind, const int32_t *nodes)
{
    grid->kind[grid->cells] = kind;
    memcpy(grid->nodes + grid->first[grid->cells], nodes, cbone_cell_nodes(kind) * sizeof *nodes);
    grid->first[grid->cells + 1] = grid->first[grid->cells] + cbone_cell_nodes(kind);
    grid->cells++;
}

/* Each tetrahedron of a brick, and each triangle of its sides, is a path from the lowest corner to
 * the highest. So neighbours agree on their diagonals. */
static void add_bricks(Grid *grid)
{
    const int32_t *side = grid->side, stride[] = {1, side[0], side[0] * side[1]};

    for (int32_t p = 0; p < stride[2] * (side[2] - 1); p++)
        for (int path = 0;
             path < 6 && p % side[0] < side[0] - 1 && p % stride[2] < stride[2] - side[0]; path++) {
            const int32_t a = stride[path / 2], b = stride[(path / 2 + 1 + path % 2) % 3];
            const int32_t far = p + stride[0] + stride[1] + stride[2];

            add_cell(grid, CBONE_TET,
                     path % 2 ? (int32_t[]){p, p + a + b, p + a, far}
                              : (int32_t[]){p, p + a, p + a + b, far});
        }
}

static const CboneGroup *add_face(CboneRun *run, Grid *grid, int face)
{
    static const char *const names[] = {"left", "right", "front", "back", "top", "bottom"};
    const int32_t *side = grid->side, stride[] = {1, side[0], side[0] * side[1]};
    const int axis = face / 2, u = (axis + 1) % 3, v = (axis + 2) % 3;
    const int32_t count = 2 * (side[u] - 1) * (side[v] - 1);
    int32_t *cell = CBONE_NEW(run, int32_t, count);
    CboneGroup *group = CBONE_NEW(run, CboneGroup, 1);

    for (int32_t k = 0; k < count; k++) {
        const int32_t p = face % 2 * (side[axis] - 1) * stride[axis] +
                          k / 2 % (side[u] - 1) * stride[u] + k / 2 / (side[u] - 1) * stride[v];

        cell[k] = grid->cells;
        add_cell(grid, CBONE_TRIANGLE,
                 (int32_t[]){p, p + stride[k % 2 ? u : v], p + stride[u] + stride[v]});
    }
    *group = (CboneGroup){names[face], face + 1, 2, count, cell, -1};
    return group;
}

CboneMeshFile prism_mesh(CboneRun *run, int n, double length)
{
    const ptrdiff_t bricks = (ptrdiff_t)4 * n * n * n, all = 6 * bricks + (ptrdiff_t)36 * n * n;

    cbone_require_memory(run, 6e3 * (double)bricks, "the prism");
    Grid grid = {.side = {n + 1, n + 1, 4 * n + 1},
                 .kind = CBONE_NEW(run, uint8_t, all),
                 .first = CBONE_NEW(run, int32_t, all + 1),
                 .nodes = CBONE_NEW(run, int32_t, 4 * all)};
    const ptrdiff_t points = (ptrdiff_t)grid.side[0] * grid.side[1] * grid.side[2];
    double *x = CBONE_NEW(run, double, 3 * points);
    const CboneGroup **groups = CBONE_NEW(run, const CboneGroup *, 6);

    for (ptrdiff_t p = 0; p < points; p++) {
        const ptrdiff_t row = p / (n + 1), layer = row / (n + 1);

        x[3 * p] = (double)(p % (n + 1)) / n - 0.5;
        x[3 * p + 1] = (double)(row % (n + 1)) / n - 0.5;
        x[3 * p + 2] = (double)layer / (4 * n) * length;
    }
    add_bricks(&grid);
    for (int face = 0; face < 6; face++)
        groups[face] = add_face(run, &grid, face);
    return (CboneMeshFile){.path = "the prism",
                           .body = {.dimension = 3,
                                    .points = points,
                                    .x = x,
                                    .cells = 6 * bricks,
                                    .kind = grid.kind,
                                    .first = grid.first,
                                    .nodes = grid.nodes},
                           .dimension = 3,
                           .all_cells = all,
                           .groups = 6,
                           .group = groups};
}

/* The edges from each point to higher ones, as linked lists. Edge k has node points + k - 1. */
typedef struct {
    int32_t *head, *next, *far, count;
} Edges;

void raise_order(CboneRun *run, CboneMeshFile *file)
{
    static const int ends[][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
    static const CboneCellKind raised[] = {CBONE_VERTEX, CBONE_LINE3, CBONE_TRIANGLE6, CBONE_TET10};
    CboneMesh *mesh = &file->body;
    const ptrdiff_t all = file->all_cells, most = 6 * mesh->cells;
    Grid grid = {.kind = CBONE_NEW(run, uint8_t, all),
                 .first = CBONE_NEW(run, int32_t, all + 1),
                 .nodes = CBONE_NEW(run, int32_t, 10 * all)};
    Edges edges = {.head = CBONE_NEW(run, int32_t, mesh->points),
                   .next = CBONE_NEW(run, int32_t, most + 1),
                   .far = CBONE_NEW(run, int32_t, most + 1)};
    double *x = CBONE_NEW(run, double, 3 * (mesh->points + most));

    memcpy(x, mesh->x, 3 * mesh->points * sizeof(double));
    for (ptrdiff_t e = 0; e < all; e++) {
        const int d = cbone_cell_dimension(mesh->kind[e]),
                  corners = cbone_cell_nodes(mesh->kind[e]);
        int32_t nodes[MOST_NODES];
        bool whole = corners == d + 1; /* a cell that does not fit stays, to be refused if used */

        memcpy(nodes, mesh->nodes + mesh->first[e], corners * sizeof *nodes);
        for (int k = 0; k < d * (d + 1) / 2 && whole; k++) {
            const ptrdiff_t a = nodes[ends[k][0]], b = nodes[ends[k][1]], low = a < b ? a : b;
            int32_t edge = edges.head[low];

            while (edge && edges.far[edge] != a + b - low)
                edge = edges.next[edge];
            if (!edge && e < mesh->cells) {
                edge = ++edges.count;
                edges.far[edge] = (int32_t)(a + b - low);
                edges.next[edge] = edges.head[low];
                edges.head[low] = edge;
                for (int c = 0; c < 3; c++)
                    x[3 * (mesh->points + edge - 1) + c] = (x[3 * a + c] + x[3 * b + c]) / 2;
            }
            whole = edge != 0;
            nodes[corners + k] = (int32_t)mesh->points + edge - 1;
        }
        add_cell(&grid, whole ? raised[d] : mesh->kind[e], nodes);
    }
    mesh->points += edges.count;
    mesh->x = cbone_resize(run, x, 3 * mesh->points, sizeof(double));
    mesh->kind = grid.kind;
    mesh->first = grid.first;
    mesh->nodes = grid.nodes;
    cbone_free(run, edges.head);
    cbone_free(run, edges.next);
    cbone_free(run, edges.far);
}

/* The corner of a tetrahedron that is opposite a face, or -1 if that is not one of its faces. */
static int32_t opposite(const int32_t *tetrahedron, const int32_t *face)
{
    int32_t corner = -1, off = 0;

    for (int a = 0; a < 4; a++)
        if (tetrahedron[a] != face[0] && tetrahedron[a] != face[1] && tetrahedron[a] != face[2]) {
            corner = tetrahedron[a];
            off++;
        }
    return off == 1 ? corner : -1;
}

bool point_outwards(CboneRun *run, const Body *body, Cells *faces)
{
    const Cells *cells = body->cells;
    const double *x = body->mesh.x;
    ptrdiff_t *head = CBONE_NEW(run, ptrdiff_t, body->mesh.points); /* the corners at each point */
    ptrdiff_t *next = CBONE_NEW(run, ptrdiff_t, 4 * cells->cells + 1);
    bool surface = true;

    for (ptrdiff_t k = 0; k < 4 * cells->cells; k++) {
        const int32_t point = cells->node[k / 4 * cells->nodes + k % 4];

        next[k + 1] = head[point];
        head[point] = k + 1;
    }
    for (ptrdiff_t f = 0; f < faces->cells && surface; f++) {
        const int32_t *face = faces->node + f * faces->nodes;
        ptrdiff_t inner = 0, sides = 0;
        double arm[3][3], volume = 0;

        for (ptrdiff_t k = head[face[0]]; k; k = next[k]) {
            const int32_t corner = opposite(cells->node + (k - 1) / 4 * cells->nodes, face);

            inner = corner >= 0 ? corner : inner;
            sides += corner >= 0;
        }
        surface = sides == 1;
        for (ptrdiff_t i = 0; i < 9; i++)
            arm[i / 3][i % 3] = x[3 * (i < 6 ? face[1 + i / 3] : inner) + i % 3] -
                                x[(ptrdiff_t)3 * face[0] + i % 3];
        for (int c = 0; c < 3; c++)
            volume += arm[2][c] * (arm[0][(c + 1) % 3] * arm[1][(c + 2) % 3] -
                                   arm[0][(c + 2) % 3] * arm[1][(c + 1) % 3]);
        for (ptrdiff_t i = 0; i < (ptrdiff_t)3 * faces->gauss && volume > 0; i++)
            faces->normal[3 * f * faces->gauss + i] *= -1;
    }
    cbone_free(run, head);
    cbone_free(run, next);
    return surface;
}

static int32_t root_of(int32_t *parent, int32_t point)
{
    while (parent[point] != point)
        point = parent[point] = parent[parent[point]];
    return point;
}

/* Whether the held unknowns of one part see all six rigid motions: Gaussian elimination on their
 * Gram matrix, which is singular if not. */
static bool is_held(const Body *body, int32_t *parent, int32_t root)
{
    double gram[6][6] = {{0}}, motion[6], size[6];

    for (ptrdiff_t i = 0; i < 3 * body->mesh.points; i++)
        if (body->held[i] && root_of(parent, (int32_t)(i / 3)) == root) {
            rigid_motions(&body->mesh, i, motion);
            for (int k = 0; k < 36; k++)
                gram[k / 6][k % 6] += motion[k / 6] * motion[k % 6];
        }
    for (int k = 0; k < 6; k++)
        size[k] = k < 3 ? gram[k][k] : gram[3][3] + gram[4][4] + gram[5][5];
    for (int k = 0; k < 6; k++) {
        if (!(gram[k][k] > 1e-12 * size[k]))
            return false;
        for (int i = k + 1; i < 6; i++)
            for (int j = 5; j >= k; j--)
                gram[i][j] -= gram[i][k] * gram[k][j] / gram[k][k];
    }
    return true;
}

void require_support(CboneRun *run, const Body *body)
{
    const Cells *cells = body->cells;
    int32_t *parent = CBONE_NEW(run, int32_t, body->mesh.points);

    for (int32_t p = 0; p < body->mesh.points; p++)
        parent[p] = p;
    for (ptrdiff_t k = 0; k < cells->cells * cells->nodes; k++)
        parent[root_of(parent, cells->node[k])] =
            root_of(parent, cells->node[k - k % cells->nodes]);
    for (int32_t p = 0; p < body->mesh.points; p++) {
        const double *x = body->mesh.x + (ptrdiff_t)3 * p;

        if (parent[p] == p && !is_held(body, parent, p))
            cbone_refuse(run,
                         "the solid can move freely: the part that holds (%g, %g, %g) can still "
                         "slide or turn; hold it with clamped= or displacement=",
                         x[0], x[1], x[2]);
    }
    cbone_free(run, parent);
}
