/* The sections of Gmsh's formats 2.2 and 4.1. In 2.2 an element carries its group; in 4.1 elements
 * come in blocks, one for each geometric entity, and the entity carries the groups.
 */
#include "../mesh/draft.h"
#include "gmsh-scan.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    int dimension, entity, group;
} Tag;

typedef struct {
    CbScan scan;
    CbDraft draft;
    CbList tags;
} Reader;

static CboneCellKind kind_of(const CbScan *s, int type)
{
    static const int types[] = {
        [CBONE_VERTEX] = 15,   [CBONE_LINE] = 1, [CBONE_LINE3] = 8, [CBONE_TRIANGLE] = 2,
        [CBONE_TRIANGLE6] = 9, [CBONE_QUAD] = 3, [CBONE_TET] = 4,   [CBONE_TET10] = 11};
    static const char *const others[] = {[5] = " (hexahedra)",
                                         [6] = " (prisms)",
                                         [7] = " (pyramids)",
                                         [10] = " (9-node quadrilaterals)",
                                         [16] = " (8-node quadrilaterals)"};

    for (CboneCellKind kind = CBONE_VERTEX; kind <= CBONE_TET10; kind++)
        if (types[kind] == type)
            return kind;
    cb_scan_refuse(s,
                   "elements of type %d%s cannot be read; use lines, triangles and tetrahedra of "
                   "order 1 or 2, or 4-node quadrilaterals",
                   type, type >= 0 && type <= 16 && others[type] ? others[type] : "");
}

static int read_dimension(CbScan *s)
{
    const int dimension = cb_scan_int(s);

    if (dimension < 0 || dimension > 3)
        cb_scan_refuse(s, "%d in $%s is not a dimension; check the counts in the header before it",
                       dimension, s->section);
    return dimension;
}

/* A count on a line of its own, which is text even in a binary file. */
static int64_t read_count(CbScan *s)
{
    cb_scan_begin_record(s);
    const int64_t count = cb_scan_size(s);

    cb_scan_end_record(s);
    return count;
}

static void read_names(Reader *r)
{
    CbScan *s = &r->scan;

    for (int64_t left = read_count(s); left > 0; left--) {
        CbDraftMember member = {.element = -1};

        cb_scan_begin_record(s);
        member.dimension = read_dimension(s);
        member.group = abs(cb_scan_int(s));
        member.name = cb_scan_name(s);
        *CB_ADD(s->run, r->draft.members, CbDraftMember) = member;
    }
}

/* Reads the rest of a node's record; `extra` parametric coordinates end it. */
static void read_place(CbScan *s, CbDraftNode *node, int extra)
{
    for (int axis = 0; axis < 3; axis++)
        if (!isfinite(node->x[axis] = cb_scan_real(s)))
            cb_scan_refuse(s, "node %" PRId64 " is not at a finite place", node->number);
    while (extra-- > 0)
        cb_scan_real(s);
    cb_scan_end_record(s);
}

/* Reads the nodes that end an element's record. */
static void read_element(Reader *r, int64_t number, CboneCellKind kind)
{
    CbScan *s = &r->scan;
    const ptrdiff_t first = r->draft.corners.count;

    *CB_ADD(s->run, r->draft.elements, CbDraftElement) = (CbDraftElement){number, first, kind};
    for (int i = 0; i < cbone_cell_nodes(kind); i++)
        *CB_ADD(s->run, r->draft.corners, int64_t) = cb_scan_size(s);
    cb_scan_end_record(s);
    if (kind == CBONE_TET10) { /* VTK has the last two middles the other way round */
        int64_t *nodes = (int64_t *)r->draft.corners.items + first;
        const int64_t ninth = nodes[8];

        nodes[8] = nodes[9];
        nodes[9] = ninth;
    }
}

/* Puts the elements from `first` on in a group. Its sign only tells an orientation. */
static void enrol(Reader *r, ptrdiff_t first, CboneCellKind kind, int group)
{
    for (ptrdiff_t e = first; e < r->draft.elements.count && group != 0; e++)
        *CB_ADD(r->scan.run, r->draft.members, CbDraftMember) =
            (CbDraftMember){cbone_cell_dimension(kind), abs(group), (int32_t)e, NULL};
}

/* ---- Version 2.2 ---- */

static void read_node_list(Reader *r)
{
    CbScan *s = &r->scan;
    const int64_t count = read_count(s);

    s->raw = s->binary;
    for (int64_t i = 0; i < count; i++) {
        CbDraftNode *node = CB_ADD(s->run, r->draft.nodes, CbDraftNode);

        cb_scan_begin_record(s);
        node->number = cb_scan_size(s);
        read_place(s, node, 0);
    }
}

/* Text has "number type tags" on each line; binary has "type count tags" before a run of them. */
static void read_element_list(Reader *r)
{
    CbScan *s = &r->scan;
    int64_t left = read_count(s);

    s->raw = s->binary;
    while (left > 0) {
        cb_scan_begin_record(s);
        int64_t number = s->raw ? 0 : cb_scan_size(s);
        const CboneCellKind kind = kind_of(s, cb_scan_int(s));
        const int64_t count = s->raw ? cb_scan_size(s) : 1, tags = cb_scan_size(s);

        if (count > left)
            cb_scan_refuse(s, "$Elements holds more entries than its header counts");
        for (int64_t i = 0; i < count; i++, left--) {
            number = s->raw ? cb_scan_size(s) : number;
            const int group = tags > 0 ? cb_scan_int(s) : 0;

            for (int64_t tag = 1; tag < tags; tag++)
                cb_scan_int(s);
            read_element(r, number, kind);
            enrol(r, r->draft.elements.count - 1, kind, group);
        }
    }
}

/* ---- Version 4.1 ---- */

static void read_header(CbScan *s, int64_t numbers[4])
{
    s->raw = s->binary;
    cb_scan_begin_record(s);
    for (int i = 0; i < 4; i++)
        numbers[i] = cb_scan_size(s);
    cb_scan_end_record(s);
}

static void read_entities(Reader *r)
{
    CbScan *s = &r->scan;
    int64_t counts[4];

    if (r->draft.elements.count > 0)
        cb_scan_refuse(s, "$Entities comes after $Elements; move it above $Nodes");
    read_header(s, counts);
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t i = 0; i < counts[dimension]; i++) {
            cb_scan_begin_record(s);
            const int entity = cb_scan_int(s);

            for (int bound = 0; bound < (dimension ? 6 : 3); bound++)
                cb_scan_real(s);
            for (int64_t groups = cb_scan_size(s); groups > 0; groups--)
                *CB_ADD(s->run, r->tags, Tag) = (Tag){dimension, entity, cb_scan_int(s)};
            for (int64_t sides = dimension ? cb_scan_size(s) : 0; sides > 0; sides--)
                cb_scan_int(s);
            cb_scan_end_record(s);
        }
}

typedef struct {
    int dimension, entity;
    int type; /* of its elements; or whether its nodes have parametric coordinates */
    int64_t count;
} Block;

static void read_node_block(Reader *r, Block block)
{
    CbScan *s = &r->scan;
    const ptrdiff_t first = r->draft.nodes.count;

    for (int64_t i = 0; i < block.count; i++) {
        cb_scan_begin_record(s);
        CB_ADD(s->run, r->draft.nodes, CbDraftNode)->number = cb_scan_size(s);
    }
    for (int64_t i = 0; i < block.count; i++) {
        cb_scan_begin_record(s);
        read_place(s, (CbDraftNode *)r->draft.nodes.items + first + i,
                   block.type ? block.dimension : 0);
    }
}

static void read_element_block(Reader *r, Block block)
{
    CbScan *s = &r->scan;
    const CboneCellKind kind = kind_of(s, block.type);
    const ptrdiff_t first = r->draft.elements.count;
    const Tag *tags = r->tags.items;

    for (int64_t i = 0; i < block.count; i++) {
        cb_scan_begin_record(s);
        read_element(r, cb_scan_size(s), kind);
    }
    for (ptrdiff_t t = 0; t < r->tags.count; t++)
        if (tags[t].dimension == block.dimension && tags[t].entity == block.entity)
            enrol(r, first, kind, tags[t].group);
}

static void read_blocks(Reader *r, void (*read_block)(Reader *, Block))
{
    CbScan *s = &r->scan;
    const char *start = s->at;
    int64_t header[4], total = 0; /* blocks, entries, the least and the greatest number */

    read_header(s, header);
    for (int64_t b = 0; b < header[0]; b++) {
        Block block;

        cb_scan_begin_record(s);
        block.dimension = read_dimension(s);
        block.entity = cb_scan_int(s);
        block.type = cb_scan_int(s);
        block.count = cb_scan_size(s);
        cb_scan_end_record(s);
        read_block(r, block);
        total += block.count;
    }
    if (total == header[1])
        return;
    s->at = start;
    cb_scan_refuse(s,
                   "the header of $%s counts %" PRId64 " entries, but its %" PRId64
                   " blocks hold %" PRId64 "; correct the counts",
                   s->section, header[1], header[0], total);
}

/* Returns false for a section that says nothing of the mesh, such as results. */
static bool read_section(Reader *r)
{
    const CbScan *s = &r->scan;

    if (cb_scan_in(s, "PartitionedEntities"))
        cb_scan_refuse(s, "the mesh is partitioned; save it whole, since solvers make their parts");
    if (cb_scan_in(s, "PhysicalNames"))
        read_names(r);
    else if (cb_scan_in(s, "Entities") && s->version == 4)
        read_entities(r);
    else if (cb_scan_in(s, "Nodes"))
        s->version == 2 ? read_node_list(r) : read_blocks(r, read_node_block);
    else if (cb_scan_in(s, "Elements"))
        s->version == 2 ? read_element_list(r) : read_blocks(r, read_element_block);
    else
        return false;
    return true;
}

const CboneMeshFile *cbone_mesh_read(CboneRun *run, const char *path)
{
    Reader r = {.scan = cb_scan_open(run, path), .draft.path = path};

    while (cb_scan_section(&r.scan))
        if (read_section(&r))
            cb_scan_leave(&r.scan);
        else
            cb_scan_skip(&r.scan);
    cbone_free(run, (char *)r.scan.start);
    cbone_free(run, r.tags.items);
    return cb_draft_finish(run, &r.draft);
}
