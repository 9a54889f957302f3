#include "draft.h"

#include "cell.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void *cb_list_add(CboneRun *run, CbList *list, size_t size)
{
    if (list->count == INT32_MAX)
        cbone_refuse(run, "a mesh may have 2^31 nodes in its elements, and this has more");
    if (list->count == list->room) {
        list->room = 2 * list->room + 64;
        list->items = cbone_resize(run, list->items, list->room, size);
    }
    return (char *)list->items + (size_t)list->count++ * size;
}

static int by_number(const void *a, const void *b)
{
    return CB_ORDER(((const CbDraftNode *)a)->number, ((const CbDraftNode *)b)->number);
}

/* Sorts the nodes, and replaces the numbers in `corners` by their places. */
static void look_up_nodes(CboneRun *run, CbDraft *draft)
{
    CbDraftNode *nodes = draft->nodes.items;
    const CbDraftElement *elements = draft->elements.items;
    int64_t *corners = draft->corners.items;

    qsort(nodes, (size_t)draft->nodes.count, sizeof *nodes, by_number);
    for (ptrdiff_t i = 1; i < draft->nodes.count; i++)
        if (nodes[i].number == nodes[i - 1].number)
            cbone_refuse(run, "%s: two nodes have the number %" PRId64 "; renumber the mesh",
                         draft->path, nodes[i].number);
    for (ptrdiff_t e = 0; e < draft->elements.count; e++)
        for (int i = 0; i < cbone_cell_nodes(elements[e].kind); i++) {
            const CbDraftNode key = {.number = corners[elements[e].first + i]};
            const CbDraftNode *node =
                bsearch(&key, nodes, (size_t)draft->nodes.count, sizeof key, by_number);

            if (!node)
                cbone_refuse(run,
                             "%s: element %" PRId64 " uses node %" PRId64
                             ", which is not in $Nodes; export the mesh again",
                             draft->path, elements[e].number, key.number);
            corners[elements[e].first + i] = node - nodes;
        }
}

typedef struct {
    int32_t kind, corner[4]; /* rising */
    int32_t element;
} Key;

static int by_corners(const void *a, const void *b)
{
    const int order = memcmp(a, b, offsetof(Key, element));

    return order ? order : CB_ORDER(((const Key *)a)->element, ((const Key *)b)->element);
}

/* For each element, the first one that has the same corners. */
static int32_t *find_originals(CboneRun *run, const CbDraft *draft)
{
    const CbDraftElement *elements = draft->elements.items;
    const ptrdiff_t count = draft->elements.count;
    int32_t *original = CBONE_NEW(run, int32_t, count);
    Key *keys = CBONE_NEW(run, Key, count);

    for (int32_t e = 0; e < count; e++) {
        const CboneCellKind kind = elements[e].kind;
        const int64_t *corners = (const int64_t *)draft->corners.items + elements[e].first;

        keys[e] = (Key){.kind = (int32_t)kind, .element = e};
        for (int i = 0; i < (kind == CBONE_QUAD ? 4 : cbone_cell_dimension(kind) + 1); i++) {
            int j = i;

            for (; j > 0 && keys[e].corner[j - 1] > corners[i]; j--)
                keys[e].corner[j] = keys[e].corner[j - 1];
            keys[e].corner[j] = (int32_t)corners[i];
        }
    }
    qsort(keys, (size_t)count, sizeof *keys, by_corners);
    for (ptrdiff_t k = 0, first = 0; k < count; k++) {
        if (memcmp(&keys[k], &keys[first], offsetof(Key, element)) != 0)
            first = k;
        original[keys[k].element] = keys[first].element;
    }
    cbone_free(run, keys);
    return original;
}

/* Returns the point that each node becomes, or -1 if the body does not use it. */
static int32_t *keep_points(CboneRun *run, const CbDraft *draft, CboneMeshFile *file)
{
    const CbDraftNode *nodes = draft->nodes.items;
    const CbDraftElement *elements = draft->elements.items;
    int32_t *point = CBONE_NEW(run, int32_t, draft->nodes.count);
    double *x = CBONE_NEW(run, double, 3 * draft->nodes.count);
    int64_t *number = CBONE_NEW(run, int64_t, draft->nodes.count);
    int32_t points = 0;

    for (ptrdiff_t e = 0; e < draft->elements.count; e++)
        if (cbone_cell_dimension(elements[e].kind) == file->dimension)
            for (int i = 0; i < cbone_cell_nodes(elements[e].kind); i++)
                point[((const int64_t *)draft->corners.items)[elements[e].first + i]] = 1;
    for (ptrdiff_t i = 0; i < draft->nodes.count; i++) {
        point[i] = point[i] ? points++ : -1;
        if (point[i] < 0)
            continue;
        memcpy(x + (ptrdiff_t)3 * point[i], nodes[i].x, sizeof nodes[i].x);
        number[point[i]] = nodes[i].number;
    }
    file->body = (CboneMesh){.dimension = 3, .points = points, .x = x};
    file->point_number = number;
    return point;
}

/* Returns the cell that each element becomes, or -1 if it has a node off the body. */
static int32_t *keep_cells(CboneRun *run, const CbDraft *draft, const int32_t *point,
                           CboneMeshFile *file)
{
    const CbDraftElement *elements = draft->elements.items;
    const ptrdiff_t count = draft->elements.count;
    int32_t *original = find_originals(run, draft), *cell = CBONE_NEW(run, int32_t, count);
    uint8_t *kind = CBONE_NEW(run, uint8_t, count);
    int32_t *first = CBONE_NEW(run, int32_t, count + 1), cells = 0;
    int32_t *nodes = CBONE_NEW(run, int32_t, draft->corners.count);
    int64_t *number = CBONE_NEW(run, int64_t, count);

    for (int dimension = file->dimension; dimension >= 0; dimension--) {
        for (ptrdiff_t e = 0; e < count; e++) {
            const int64_t *corners = (const int64_t *)draft->corners.items + elements[e].first;
            const int size = cbone_cell_nodes(elements[e].kind);
            bool attached = true;

            if (cbone_cell_dimension(elements[e].kind) != dimension)
                continue;
            for (int i = 0; i < size; i++)
                attached &= (nodes[first[cells] + i] = point[corners[i]]) >= 0;
            cell[e] = original[e] != e ? cell[original[e]] : attached ? cells : -1;
            if (cell[e] != cells)
                continue;
            kind[cells] = (uint8_t)elements[e].kind;
            number[cells] = elements[e].number;
            first[cells + 1] = first[cells] + size;
            cells++;
        }
        if (dimension == file->dimension)
            file->body.cells = cells;
    }
    file->body.kind = kind;
    file->body.first = first;
    file->body.nodes = nodes;
    file->all_cells = cells;
    file->cell_number = number;
    cbone_free(run, original);
    return cell;
}

static void refuse_degenerate_cells(CboneRun *run, const CboneMeshFile *file)
{
    static const char *const measures[] = {"", "length", "area", "volume"};

    for (ptrdiff_t c = 0; c < file->body.cells && file->dimension > 0; c++) {
        const int32_t *nodes = file->body.nodes + file->body.first[c];
        double low[3], high[3];
        const double size = cb_cell_box(&file->body, c, low, high);

        for (int i = 0; i < cbone_cell_nodes(file->body.kind[c]); i++)
            for (int j = 0; j < i; j++)
                if (nodes[i] == nodes[j])
                    cbone_refuse(run,
                                 "%s: element %" PRId64 " is degenerate: it has node %" PRId64
                                 " twice; mesh that place again",
                                 file->path, file->cell_number[c], file->point_number[nodes[i]]);
        if (!(cbone_cell_measure(&file->body, c) > 1e-12 * pow(size, file->dimension)))
            cbone_refuse(
                run, "%s: element %" PRId64 " is degenerate: it has no %s; mesh that place again",
                file->path, file->cell_number[c], measures[file->dimension]);
    }
}

const CboneMeshFile *cb_draft_finish(CboneRun *run, CbDraft *draft)
{
    const CbDraftElement *elements = draft->elements.items;
    CboneMeshFile *file = CBONE_NEW(run, CboneMeshFile, 1);

    if (draft->nodes.count == 0 || draft->elements.count == 0)
        cbone_refuse(run, "%s has no %s; mesh the geometry before saving it", draft->path,
                     draft->nodes.count ? "elements" : "nodes");
    file->path = cbone_format(run, "%s", draft->path);
    for (ptrdiff_t e = 0; e < draft->elements.count; e++)
        if (cbone_cell_dimension(elements[e].kind) > file->dimension)
            file->dimension = cbone_cell_dimension(elements[e].kind);
    look_up_nodes(run, draft);
    int32_t *point = keep_points(run, draft, file), *cell = keep_cells(run, draft, point, file);

    refuse_degenerate_cells(run, file);
    cb_draft_groups(run, draft, cell, file);
    cbone_free(run, point);
    cbone_free(run, cell);
    cbone_free(run, draft->nodes.items);
    cbone_free(run, draft->elements.items);
    cbone_free(run, draft->members.items);
    cbone_free(run, draft->corners.items);
    return file;
}
