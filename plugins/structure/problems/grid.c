#include "reading.h"

typedef struct {
    const Grid *grid;
    int32_t columns, cells;
    uint8_t *kind;
    int32_t *first, *nodes;
} Builder;

static int32_t point_at(const Builder *b, int64_t i, int64_t j)
{
    return (int32_t)(j * b->columns + i % b->columns);
}

static int32_t add_cell(Builder *b, CboneCellKind kind, int count, const int32_t *points)
{
    const int32_t c = b->cells++;

    b->kind[c] = (uint8_t)kind;
    b->first[c + 1] = b->first[c] + count;
    for (int i = 0; i < count; i++)
        b->nodes[b->first[c] + i] = points[i];
    return c;
}

static const CboneGroup *make_group(CboneRun *run, Builder *b, int which)
{
    static const struct {
        int s, r, along_s, along_r;
    } all[GRID_GROUPS] = {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 0, 1, 0}, {0, 1, 1, 0},
                          {0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}};
    const Grid *grid = b->grid;
    const int di = all[which].along_s, dj = all[which].along_r, dimension = di || dj;
    const int64_t count = di ? grid->cells_s : dj ? grid->cells_r : 1;
    CboneGroup *group = CBONE_NEW(run, CboneGroup, 1);
    int32_t *cell = CBONE_NEW(run, int32_t, count);
    int64_t i = all[which].s * grid->cells_s, j = all[which].r * grid->cells_r;

    for (int64_t k = 0; k < count; k++, i += di, j += dj)
        cell[k] = add_cell(b, dimension ? CBONE_LINE : CBONE_VERTEX, dimension + 1,
                           (const int32_t[]){point_at(b, i, j), point_at(b, i + di, j + dj)});
    *group = (CboneGroup){grid->groups[which], which + 1, dimension, count, cell, -1};
    return group;
}

const CboneMeshFile *grid_mesh(CboneRun *run, const Grid *grid)
{
    const int64_t ns = grid->cells_s, nr = grid->cells_r, columns = ns + !grid->closed;
    const int64_t points = columns * (nr + 1), room = (ns + 2) * (nr + 2);

    cbone_require_memory(run, 1000.0 * (double)points, "the mesh with its stiffness matrix");
    CboneMeshFile *file = CBONE_NEW(run, CboneMeshFile, 1);
    const CboneGroup **groups = cbone_alloc(run, GRID_GROUPS, sizeof(void *));
    double *x = CBONE_NEW(run, double, 3 * points);
    int64_t *number = CBONE_NEW(run, int64_t, room);
    Builder b = {.grid = grid,
                 .columns = (int32_t)columns,
                 .kind = CBONE_NEW(run, uint8_t, room),
                 .first = CBONE_NEW(run, int32_t, room + 1),
                 .nodes = CBONE_NEW(run, int32_t, 4 * room)};

    for (int64_t j = 0; j <= nr; j++)
        for (int64_t i = 0; i < columns; i++)
            grid->place(grid->data, (double)i / (double)ns, (double)j / (double)nr,
                        x + 3 * (j * columns + i));
    for (int64_t j = 0; j < nr; j++)
        for (int64_t i = 0; i < ns; i++)
            add_cell(&b, CBONE_QUAD, 4,
                     (const int32_t[]){point_at(&b, i, j), point_at(&b, i + 1, j),
                                       point_at(&b, i + 1, j + 1), point_at(&b, i, j + 1)});
    for (int which = 0; which < GRID_GROUPS; which++)
        if (grid->groups[which])
            groups[file->groups++] = make_group(run, &b, which);
    for (int64_t k = 0; k < room; k++)
        number[k] = k + 1;
    file->path = grid->name;
    file->body = (CboneMesh){3, points, x, .cells = ns * nr, b.kind, b.first, b.nodes};
    file->dimension = 2;
    file->all_cells = b.cells;
    file->cell_number = file->point_number = number;
    file->group = groups;
    return file;
}
